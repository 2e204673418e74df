package dev.bindex.internal.posterior.prediction;

import dev.bindex.model.Family;

/** The inverse links, one value at a time, with the same bits on every machine. */
public final class Links {
    private Links() {}

    public static double mean(Family family, double linearPredictor) {
        return switch (family) {
            case BINOMIAL -> 1 / (1 + StrictMath.exp(-linearPredictor));
            case POISSON -> StrictMath.exp(linearPredictor);
            case GAUSSIAN -> linearPredictor;
        };
    }
}
