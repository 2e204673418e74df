package dev.bindex.internal.family;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Lanes;
import jdk.incubator.vector.DoubleVector;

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
        int whole = kernels.isVector() ? Lanes.whole(rows) : 0;
        if (kernels.isVector()) {
            VectorPass.odds(below, above, whole, score, weight);
        }
        for (int i = whole; i < rows; i++) {
            score[i] = below[i] / weight[i];
            weight[i] = score[i] + above[i] * (weight[i] + below[i]);
        }
        double value = -kernels.sumLog1p(weight, 0, rows, 1, lanes);
        if (kernels.isVector()) {
            VectorPass.finish(below, above, whole, score, weight);
        }
        for (int i = whole; i < rows; i++) {
            double inverse = 1 / (1 + weight[i]);
            double lower = (score[i] + below[i] * above[i]) * inverse;
            double higher = (weight[i] - score[i]) * inverse;
            score[i] = lower - higher;
            weight[i] = Math.abs(lower * (1 - lower) + higher * (1 - higher));
        }
        return value;
    }

    /** Loaded only where the Vector API is. */
    private static final class VectorPass {
        /** On entry {@code weight} holds exp(eta). It leaves s in {@code score}, and s + t + s t in {@code weight}. */
        static void odds(double[] below, double[] above, int rows, double[] score, double[] weight) {
            if (rows == 0) {
                return;
            }
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector ratio = DoubleVector.fromArray(DOUBLES, weight, i);
                DoubleVector lowerOdds = DoubleVector.fromArray(DOUBLES, below, i);
                DoubleVector s = lowerOdds.div(ratio);
                s.intoArray(score, i);
                ratio.add(lowerOdds)
                        .fma(DoubleVector.fromArray(DOUBLES, above, i), s)
                        .intoArray(weight, i);
            }
        }

        static void finish(double[] below, double[] above, int rows, double[] score, double[] weight) {
            if (rows == 0) {
                return;
            }
            DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector s = DoubleVector.fromArray(DOUBLES, score, i);
                DoubleVector total = DoubleVector.fromArray(DOUBLES, weight, i);
                DoubleVector inverse = one.div(total.add(one));
                DoubleVector lower = DoubleVector.fromArray(DOUBLES, below, i)
                        .fma(DoubleVector.fromArray(DOUBLES, above, i), s)
                        .mul(inverse);
                DoubleVector higher = total.sub(s).mul(inverse);
                lower.sub(higher).intoArray(score, i);
                lower.fma(one.sub(lower), higher.mul(one.sub(higher))).abs().intoArray(weight, i);
            }
        }
    }
}
