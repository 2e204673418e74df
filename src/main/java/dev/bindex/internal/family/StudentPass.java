package dev.bindex.internal.family;

import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Strip;
import jdk.incubator.vector.FloatVector;

/**
 * The pass for t errors r: -factor / 2 log(1 + precision r^2). The weights are the observed curvature, so that an outlier
 * has next to none, with a floor where that would be negative.
 */
final class StudentPass {
    /** As a share of the weight that reweighted least squares would give the row. */
    private static final double LEAST_CURVATURE = 0.05;

    private final Kernels kernels;

    StudentPass(Kernels kernels) {
        this.kernels = kernels;
    }

    /**
     * @param precision each row's 1 / (degrees of freedom times squared scale)
     * @param factor the dispersion times one more than the degrees of freedom
     */
    double run(
            double[] y,
            double[] eta,
            double[] precision,
            double factor,
            int rows,
            double[] score,
            double[] weight,
            double[] lanes) {
        for (int i = 0; i < rows; i++) {
            score[i] = y[i] - eta[i];
            weight[i] = score[i] * score[i] * precision[i];
        }
        double value = -0.5 * factor * kernels.sumLog1p(weight, 0, rows, 1, lanes);
        for (int i = 0; i < rows; i++) {
            double inverse = 1 / (1 + weight[i]);
            double reweighted = factor * precision[i] * inverse;
            score[i] *= reweighted;
            weight[i] = reweighted * Math.max(LEAST_CURVATURE, 2 * inverse - 1);
        }
        return value;
    }

    /** The same in single precision, with the precisions in the strip's first array. */
    static double run(float[] y, double factor, Strip strip) {
        VectorPass.square(y, strip);
        double value = -0.5 * factor * strip.sumLog1p(strip.weight);
        VectorPass.finish((float) factor, strip);
        return value;
    }

    /** Loaded only where the Vector API is. */
    private static final class VectorPass {
        /** Leaves the errors in the scores, and their scaled squares in the weights. */
        static void square(float[] y, Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] precision = strip.first;
            float[] eta = strip.eta;
            float[] score = strip.score;
            float[] weight = strip.weight;
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector error =
                        FLOAT.cast(FloatVector.fromArray(FLOATS, y, i)).sub(FloatVector.fromArray(FLOATS, eta, i));
                error.intoArray(score, i);
                error.mul(error)
                        .mul(FloatVector.fromArray(FLOATS, precision, i))
                        .intoArray(weight, i);
            }
        }

        static void finish(float factor, Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] precision = strip.first;
            float[] score = strip.score;
            float[] weight = strip.weight;
            FloatVector one = FLOAT.cast(FloatVector.broadcast(FLOATS, 1f));
            FloatVector scale = FloatVector.broadcast(FLOATS, factor);
            FloatVector least = FloatVector.broadcast(FLOATS, (float) LEAST_CURVATURE);
            FloatVector middle = FloatVector.broadcast(FLOATS, (float) (1 + LEAST_CURVATURE) / 2);
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector inverse = one.div(
                        FLOAT.cast(FloatVector.fromArray(FLOATS, weight, i)).add(one));
                FloatVector reweighted = FLOAT.cast(FloatVector.fromArray(FLOATS, precision, i))
                        .mul(scale)
                        .mul(inverse);
                // Half of what 2 inverse - 1 has above its floor.
                FloatVector excess = inverse.sub(middle);
                FLOAT.cast(FloatVector.fromArray(FLOATS, score, i))
                        .mul(reweighted)
                        .intoArray(score, i);
                excess.add(excess.abs()).add(least).mul(reweighted).intoArray(weight, i);
            }
        }
    }
}
