package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;

/** A link function. Its values for one number have the same bits on every machine. */
public enum Link {
    IDENTITY,
    LOGIT,
    LOG;

    /** The inverse link. */
    public double mean(double linearPredictor) {
        return switch (this) {
            case IDENTITY -> linearPredictor;
            case LOGIT -> 1 / (1 + StrictMath.exp(-linearPredictor));
            case LOG -> StrictMath.exp(linearPredictor);
        };
    }

    /** The inverse link of many rows, in place. */
    public void toMeans(Kernels kernels, double[] values, int rows) {
        switch (this) {
            case IDENTITY -> {}
            case LOGIT -> kernels.logistic(values, rows, values);
            case LOG -> kernels.exp(values, rows, values);
        }
    }

    /** Whether a contrast is the logarithm of a ratio. Otherwise it is a difference in expected outcomes. */
    public boolean givesRatio() {
        return this != IDENTITY;
    }
}
