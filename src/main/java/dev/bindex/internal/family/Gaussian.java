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
import dev.bindex.internal.random.Randomness;
import java.util.List;
import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A measurement with normal errors and the identity link.  */
final class Gaussian extends MeasurementFamily {

    private static final FamilyWords WORDS =
            new FamilyWords("Gaussian", "mean", "mean difference", "difference in means");

    Gaussian(List<String> arms) {
        super(WORDS, arms);
    }

    @Override
    public boolean isQuadratic() {
        return true;
    }

    @Override
    public List<FamilyParameter> parameters() {
        return scales("residual variance");
    }

    @Override
    public FamilyLikelihood newLikelihood(OutcomeRows rows, Kernels kernels, Randomness random) {
        return !arms.isEmpty()
                ? new VarianceByArm(rows, kernel(kernels), singleKernel(), kernels, random)
                : new CommonVariance(rows, kernel(kernels), singleKernel(), random);
    }

    @Override
    public Optional<OutcomeFamily> withVarianceByArm(List<String> names) {
        return Optional.of(new Gaussian(names));
    }

    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        return mean + ZigguratSampler.NormalizedGaussian.of(random).sample();
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        return kernels.isVector() ? new VectorPass() : new ScalarPass();
    }

    @Override
    public SingleKernel singleKernel() {
        return (y, strip) -> weighted(y, Strip.ones(), strip);
    }

    /** The pass in single precision, with a weight for each row. */
    static double weighted(float[] y, float[] rowWeight, Strip strip) {
        VectorPass.weigh(y, rowWeight, strip);
        return -0.5 * strip.sum(strip.scratch);
    }

    private static final class ScalarPass implements LikelihoodKernel {
        @Override
        public double logLikelihood(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            return over(y, eta, 0, rows, residual, weight);
        }

        static double over(double[] y, double[] eta, int from, int to, double[] residual, double[] weight) {
            double squares = 0;
            for (int i = from; i < to; i++) {
                residual[i] = y[i] - eta[i];
                weight[i] = 1;
                squares += residual[i] * residual[i];
            }
            return -0.5 * squares;
        }
    }

    private static final class VectorPass implements LikelihoodKernel {
        @Override
        public double logLikelihood(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            int whole = Lanes.whole(rows);
            return wholeVectors(y, eta, whole, residual, weight, lanes)
                    + ScalarPass.over(y, eta, whole, rows, residual, weight);
        }

        private static double wholeVectors(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            if (rows == 0) {
                return 0;
            }
            DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
            DoubleVector squares = DoubleVector.zero(DOUBLES);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector error = DoubleVector.fromArray(DOUBLES, y, i).sub(DoubleVector.fromArray(DOUBLES, eta, i));
                squares = error.fma(error, squares);
                error.intoArray(residual, i);
                one.intoArray(weight, i);
            }
            EXACT.cast(squares).intoArray(lanes, 0);
            return -0.5 * Lanes.sum(lanes, 0);
        }

        /** Leaves the weighted squares in the scratch space. */
        static void weigh(float[] y, float[] rowWeight, Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] eta = strip.eta;
            float[] squares = strip.scratch;
            float[] score = strip.score;
            float[] weight = strip.weight;
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector error =
                        FLOAT.cast(FloatVector.fromArray(FLOATS, y, i)).sub(FloatVector.fromArray(FLOATS, eta, i));
                FloatVector w = FLOAT.cast(FloatVector.fromArray(FLOATS, rowWeight, i));
                FloatVector weighted = w.mul(error);
                weighted.mul(error).intoArray(squares, i);
                weighted.intoArray(score, i);
                w.intoArray(weight, i);
            }
        }
    }
}
