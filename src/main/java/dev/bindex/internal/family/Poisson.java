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
import dev.bindex.internal.kernel.VectorExp;
import dev.bindex.internal.kernel.VectorSingles;
import dev.bindex.model.BadInputException;
import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** A count with the log link. Any exposure enters the linear predictor as its logarithm. */
class Poisson extends DescribedFamily {
    /** Past this, rounding in the log likelihood would rival the differences that the sampler weighs. */
    private static final double MAX_TOTAL_COUNT = 1e13;

    private static final FamilyWords WORDS = new FamilyWords("Poisson", "rate", "rate ratio", "log rate ratio");

    Poisson() {
        this(WORDS);
    }

    Poisson(FamilyWords words) {
        super(OutcomeKind.COUNT, Link.LOG, words);
    }

    @Override
    public Optional<String> objectionTo(double value) {
        if (value < 0) {
            return Optional.of("a count cannot be negative");
        }
        return value == Math.rint(value) ? Optional.empty() : Optional.of("a count must be a whole number");
    }

    @Override
    public void checkTotal(double sumOfOutcomes) {
        if (sumOfOutcomes > MAX_TOTAL_COUNT) {
            throw new BadInputException("The counts add up to " + sumOfOutcomes + ", past the limit of "
                    + MAX_TOTAL_COUNT + ". Fit their logarithm as a Gaussian outcome.");
        }
    }

    /** At an intercept of 0 a row's weight is its exposure. Scoring from there would gain only one log unit a step. */
    @Override
    public double initialIntercept(double sumOfOutcomes, double sumOfWeights) {
        return Math.log(sumOfOutcomes / sumOfWeights);
    }

    @Override
    public double variance(double mean) {
        return mean;
    }

    @Override
    public boolean canBeOverdispersed() {
        return true;
    }

    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        return PoissonSampler.of(random, mean).sample();
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        return kernels.isVector() ? new VectorPass() : new ScalarPass();
    }

    @Override
    public SingleKernel singleKernel() {
        return (y, strip) -> exposed(y, Strip.ones(), strip);
    }

    /** The pass in single precision, with an exposure for each row beside any that the linear predictor holds. */
    static double exposed(float[] y, float[] exposure, Strip strip) {
        VectorSingles.exp(strip.eta, Strip.zeros(), strip.rows, strip.weight);
        VectorPass.finish(y, exposure, strip);
        return strip.sum(strip.scratch);
    }

    private static final class ScalarPass implements LikelihoodKernel {
        @Override
        public double logLikelihood(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            return over(y, eta, 0, rows, residual, weight);
        }

        static double over(double[] y, double[] eta, int from, int to, double[] residual, double[] weight) {
            double sum = 0;
            for (int i = from; i < to; i++) {
                double mean = Kernels.saturatingExp(eta[i]);
                sum += y[i] * eta[i] - mean;
                residual[i] = y[i] - mean;
                weight[i] = mean;
            }
            return sum;
        }
    }

    private static final class VectorPass implements LikelihoodKernel {
        @Override
        public double logLikelihood(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            int whole = Lanes.whole(rows);
            VectorExp.exp(eta, 1, 0, whole, weight);
            return wholeVectors(y, eta, whole, residual, weight, lanes)
                    + ScalarPass.over(y, eta, whole, rows, residual, weight);
        }

        /** On entry {@code weight} holds the means. */
        private static double wholeVectors(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            if (rows == 0) {
                return 0;
            }
            DoubleVector sum = DoubleVector.zero(DOUBLES);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector outcome = DoubleVector.fromArray(DOUBLES, y, i);
                DoubleVector expected = DoubleVector.fromArray(DOUBLES, weight, i);
                sum = EXACT.cast(sum)
                        .add(outcome.mul(DoubleVector.fromArray(DOUBLES, eta, i))
                                .sub(expected));
                outcome.sub(expected).intoArray(residual, i);
            }
            EXACT.cast(sum).intoArray(lanes, 0);
            return Lanes.sum(lanes, 0);
        }

        /** On entry the weights hold the rates. */
        static void finish(float[] y, float[] exposure, Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] eta = strip.eta;
            float[] value = strip.scratch;
            float[] score = strip.score;
            float[] weight = strip.weight;
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector count = FLOAT.cast(FloatVector.fromArray(FLOATS, y, i));
                FloatVector expected = FLOAT.cast(FloatVector.fromArray(FLOATS, weight, i))
                        .mul(FloatVector.fromArray(FLOATS, exposure, i));
                count.fma(FloatVector.fromArray(FLOATS, eta, i), expected.neg()).intoArray(value, i);
                count.sub(expected).intoArray(score, i);
                expected.intoArray(weight, i);
            }
        }
    }
}
