package dev.bindex.internal.family;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Lanes;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorSingles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;

/** The negative binomial pass at one shape k: y eta - (y + k) log(1 + mu / k). The weights are the observed curvature. */
final class NegativeBinomialPass implements LikelihoodKernel, SingleKernel {
    double shape = 1;

    private final Kernels kernels;

    NegativeBinomialPass(Kernels kernels) {
        this.kernels = kernels;
    }

    @Override
    public double logLikelihood(double[] y, double[] eta, int rows, double[] score, double[] weight, double[] lanes) {
        kernels.exp(eta, rows, weight);
        kernels.log1p(weight, rows, 1 / shape, score);
        int whole = kernels.isVector() ? Lanes.whole(rows) : 0;
        double sum = kernels.isVector() ? VectorPass.finish(y, eta, whole, shape, score, weight, lanes) : 0;
        for (int i = whole; i < rows; i++) {
            double mean = weight[i];
            double inverse = 1 / (mean + shape);
            double shrink = shape * inverse;
            sum += y[i] * eta[i] - (y[i] + shape) * score[i];
            score[i] = (y[i] - mean) * shrink;
            weight[i] = mean * inverse * shrink * (y[i] + shape);
        }
        return sum;
    }

    @Override
    public double logLikelihood(float[] y, Strip strip) {
        VectorSingles.exp(strip.eta, Strip.zeros(), strip.rows, strip.weight);
        VectorSingles.log1p(strip.weight, (float) (1 / shape), strip.rows, strip.scratch);
        VectorPass.finish(y, (float) shape, strip);
        return strip.sum(strip.scratch);
    }

    /** Loaded only where the Vector API is. */
    private static final class VectorPass {
        /** On entry {@code weight} holds the means, and {@code score} the logarithms. */
        static double finish(
                double[] y, double[] eta, int rows, double shape, double[] score, double[] weight, double[] lanes) {
            if (rows == 0) {
                return 0;
            }
            DoubleVector k = DoubleVector.broadcast(DOUBLES, shape);
            DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
            DoubleVector sum = DoubleVector.zero(DOUBLES);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector count = DoubleVector.fromArray(DOUBLES, y, i);
                DoubleVector mean = DoubleVector.fromArray(DOUBLES, weight, i);
                DoubleVector total = count.add(k);
                DoubleVector inverse = one.div(mean.add(k));
                DoubleVector shrink = k.mul(inverse);
                sum = EXACT.cast(sum)
                        .add(count.mul(DoubleVector.fromArray(DOUBLES, eta, i))
                                .sub(total.mul(DoubleVector.fromArray(DOUBLES, score, i))));
                count.sub(mean).mul(shrink).intoArray(score, i);
                mean.mul(inverse).mul(shrink).mul(total).intoArray(weight, i);
            }
            EXACT.cast(sum).intoArray(lanes, 0);
            return Lanes.sum(lanes, 0);
        }

        /** On entry the weights hold the means, and the scratch space the logarithms. */
        static void finish(float[] y, float shape, Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] eta = strip.eta;
            float[] value = strip.scratch;
            float[] score = strip.score;
            float[] weight = strip.weight;
            FloatVector k = FLOAT.cast(FloatVector.broadcast(FLOATS, shape));
            FloatVector inverse = FloatVector.broadcast(FLOATS, 1 / shape);
            FloatVector limit = FloatVector.broadcast(FLOATS, VectorSingles.EXP_LIMIT);
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector count = FLOAT.cast(FloatVector.fromArray(FLOATS, y, i));
                FloatVector mean = FLOAT.cast(FloatVector.fromArray(FLOATS, weight, i));
                FloatVector total = count.add(k);
                FloatVector shrink = k.div(mean.add(k));
                // The predictor stops where the mean does, or the likelihood would rise again past there.
                FloatVector linear = FLOAT.cast(FloatVector.fromArray(FLOATS, eta, i));
                count.fma(
                                linear.blend(limit, limit.lt(linear)),
                                total.mul(FloatVector.fromArray(FLOATS, value, i))
                                        .neg())
                        .intoArray(value, i);
                count.sub(mean).mul(shrink).intoArray(score, i);
                mean.mul(shrink).mul(shrink).mul(total.mul(inverse)).intoArray(weight, i);
            }
        }
    }
}
