package dev.bindex.internal.family;

import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorSingles;
import jdk.incubator.vector.FloatVector;

/**
 * The cumulative logit pass. With s the odds of lying below a row's level and t the odds of lying above it, the level's
 * probability is (1 - s t) / ((1 + s)(1 + t)), and s t does not depend on the linear predictor.
 */
final class OrdinalPass {
    private final Kernels kernels;

    OrdinalPass(Kernels kernels) {
        this.kernels = kernels;
    }

    /**
     * @param below each row's s at a linear predictor of 0: exp(lower cut), or 0 for the lowest level
     * @param above its t: exp(-upper cut), or 0 for the highest
     */
    double run(
            double[] below, double[] above, double[] eta, int rows, double[] score, double[] weight, double[] lanes) {
        kernels.exp(eta, rows, weight);
        for (int i = 0; i < rows; i++) {
            score[i] = below[i] / weight[i];
            weight[i] = score[i] + above[i] * (weight[i] + below[i]);
        }
        double value = -kernels.sumLog1p(weight, 0, rows, 1, lanes);
        for (int i = 0; i < rows; i++) {
            double inverse = 1 / (1 + weight[i]);
            double lower = (score[i] + below[i] * above[i]) * inverse;
            double higher = (weight[i] - score[i]) * inverse;
            score[i] = lower - higher;
            weight[i] = Math.abs(lower * (1 - lower) + higher * (1 - higher));
        }
        return value;
    }

    /** The same in single precision, with {@code below} and {@code above} in the strip's first and second arrays. */
    static double run(Strip strip) {
        VectorSingles.exp(strip.eta, Strip.zeros(), strip.rows, strip.weight);
        VectorPass.odds(strip);
        double value = -strip.sumLog1p(strip.weight);
        VectorPass.finish(strip);
        return value;
    }

    /** Loaded only where the Vector API is. */
    private static final class VectorPass {
        /** On entry the weights hold exp(eta). It leaves s in the scores, and s + t + s t in the weights. */
        static void odds(Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] below = strip.first;
            float[] above = strip.second;
            float[] score = strip.score;
            float[] weight = strip.weight;
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector ratio = FLOAT.cast(FloatVector.fromArray(FLOATS, weight, i));
                FloatVector lowerOdds = FLOAT.cast(FloatVector.fromArray(FLOATS, below, i));
                FloatVector s = lowerOdds.div(ratio);
                s.intoArray(score, i);
                ratio.add(lowerOdds)
                        .fma(FloatVector.fromArray(FLOATS, above, i), s)
                        .intoArray(weight, i);
            }
        }

        static void finish(Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] below = strip.first;
            float[] above = strip.second;
            float[] score = strip.score;
            float[] weight = strip.weight;
            FloatVector one = FLOAT.cast(FloatVector.broadcast(FLOATS, 1f));
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector s = FloatVector.fromArray(FLOATS, score, i);
                FloatVector total = FLOAT.cast(FloatVector.fromArray(FLOATS, weight, i));
                FloatVector inverse = one.div(total.add(one));
                FloatVector lower = FLOAT.cast(FloatVector.fromArray(FLOATS, below, i))
                        .fma(FloatVector.fromArray(FLOATS, above, i), s)
                        .mul(inverse);
                FloatVector higher = total.sub(s).mul(inverse);
                lower.sub(higher).intoArray(score, i);
                lower.fma(one.sub(lower), higher.mul(one.sub(higher))).abs().intoArray(weight, i);
            }
        }
    }
}
