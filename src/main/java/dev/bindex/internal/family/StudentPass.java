package dev.bindex.internal.family;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Lanes;
import jdk.incubator.vector.DoubleVector;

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
        int whole = kernels.isVector() ? Lanes.whole(rows) : 0;
        if (kernels.isVector()) {
            VectorPass.square(y, eta, precision, whole, score, weight);
        }
        for (int i = whole; i < rows; i++) {
            score[i] = y[i] - eta[i];
            weight[i] = score[i] * score[i] * precision[i];
        }
        double value = -0.5 * factor * kernels.sumLog1p(weight, 0, rows, 1, lanes);
        if (kernels.isVector()) {
            VectorPass.finish(precision, factor, whole, score, weight);
        }
        for (int i = whole; i < rows; i++) {
            double inverse = 1 / (1 + weight[i]);
            double reweighted = factor * precision[i] * inverse;
            score[i] *= reweighted;
            weight[i] = reweighted * Math.max(LEAST_CURVATURE, 2 * inverse - 1);
        }
        return value;
    }

    /** Loaded only where the Vector API is. */
    private static final class VectorPass {
        static void square(double[] y, double[] eta, double[] precision, int rows, double[] errors, double[] squares) {
            if (rows == 0) {
                return;
            }
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector error = DoubleVector.fromArray(DOUBLES, y, i).sub(DoubleVector.fromArray(DOUBLES, eta, i));
                error.intoArray(errors, i);
                error.mul(error)
                        .mul(DoubleVector.fromArray(DOUBLES, precision, i))
                        .intoArray(squares, i);
            }
        }

        /** On entry {@code score} holds the errors, and {@code weight} their scaled squares. */
        static void finish(double[] precision, double factor, int rows, double[] score, double[] weight) {
            if (rows == 0) {
                return;
            }
            DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
            DoubleVector scale = DoubleVector.broadcast(DOUBLES, factor);
            DoubleVector least = DoubleVector.broadcast(DOUBLES, LEAST_CURVATURE);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector inverse =
                        one.div(DoubleVector.fromArray(DOUBLES, weight, i).add(one));
                DoubleVector reweighted =
                        DoubleVector.fromArray(DOUBLES, precision, i).mul(scale).mul(inverse);
                DoubleVector share = inverse.add(inverse).sub(one);
                DoubleVector.fromArray(DOUBLES, score, i).mul(reweighted).intoArray(score, i);
                share.blend(least, share.lt(least)).mul(reweighted).intoArray(weight, i);
            }
        }
    }
}
