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
import java.util.Optional;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import org.apache.commons.rng.UniformRandomProvider;

/** A 0/1 outcome with the logit link. */
final class Binomial extends DescribedFamily {
    private static final FamilyWords WORDS = new FamilyWords("binomial", "odds", "odds ratio", "log odds ratio");

    Binomial() {
        super(OutcomeKind.EVENT, Link.LOGIT, WORDS);
    }

    @Override
    public Optional<String> objectionTo(double value) {
        return value == 0 || value == 1 ? Optional.empty() : Optional.of("a binomial outcome must be 0 or 1");
    }

    @Override
    public double variance(double mean) {
        return mean * (1 - mean);
    }

    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        return random.nextDouble() < mean ? 1 : 0;
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        return kernels.isVector() ? new VectorPass() : new ScalarPass();
    }

    @Override
    public SingleKernel singleKernel() {
        // A method reference would load the vector class at once, even where the Vector API is absent.
        return (y, strip) -> VectorPass.single(y, strip);
    }

    private static final class ScalarPass implements LikelihoodKernel {
        /** So many factors of at most 2 cannot overflow, and one log then serves them all. */
        private static final int FACTORS_PER_LOG = 512;

        @Override
        public double logLikelihood(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            double sum = 0;
            for (int from = 0; from < rows; from += FACTORS_PER_LOG) {
                sum += over(y, eta, from, Math.min(rows, from + FACTORS_PER_LOG), residual, weight);
            }
            return sum;
        }

        static double over(double[] y, double[] eta, int from, int to, double[] residual, double[] weight) {
            double sum = 0;
            double product = 1;
            for (int i = from; i < to; i++) {
                double size = Math.abs(eta[i]);
                double odds = Kernels.saturatingExp(-size);
                double larger = 1 / (1 + odds);
                sum += (y[i] - 0.5) * eta[i] - 0.5 * size;
                product *= 1 + odds;
                residual[i] = y[i] - (eta[i] < 0 ? odds * larger : larger);
                weight[i] = odds * larger * larger;
            }
            return sum - Math.log(product);
        }
    }

    private static final class VectorPass implements LikelihoodKernel {
        @Override
        public double logLikelihood(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            int whole = Lanes.whole(rows);
            VectorExp.exp(eta, 0, -1, whole, weight);
            return wholeVectors(y, eta, whole, residual, weight, lanes)
                    + ScalarPass.over(y, eta, whole, rows, residual, weight);
        }

        /**
         * On entry {@code weight} holds exp(-|eta|). Each lane multiplies its factors 1 + exp(-|eta|) and takes one log;
         * a chunk gives a lane at most 1,024 of them, and starting at 1/4 keeps their product finite.
         */
        private static double wholeVectors(
                double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
            if (rows == 0) {
                return 0;
            }
            DoubleVector zero = DoubleVector.zero(DOUBLES);
            DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
            DoubleVector minusHalf = DoubleVector.broadcast(DOUBLES, -0.5);
            DoubleVector sum = zero;
            DoubleVector product = DoubleVector.broadcast(DOUBLES, 0.25);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector linear = DoubleVector.fromArray(DOUBLES, eta, i);
                DoubleVector outcome = DoubleVector.fromArray(DOUBLES, y, i);
                DoubleVector odds = DoubleVector.fromArray(DOUBLES, weight, i);
                DoubleVector factor = odds.add(one);
                DoubleVector larger = one.div(factor);
                DoubleVector smaller = odds.mul(larger);
                sum = EXACT.cast(sum)
                        .add(outcome.add(minusHalf).fma(linear, linear.abs().mul(minusHalf)));
                product = EXACT.cast(product).mul(factor);
                outcome.sub(larger.blend(smaller, linear.lt(zero))).intoArray(residual, i);
                smaller.mul(larger).intoArray(weight, i);
            }
            EXACT.cast(sum).intoArray(lanes, 0);
            EXACT.cast(product).intoArray(lanes, WIDTH);
            double total = Lanes.sum(lanes, 0) - WIDTH * Math.log(4);
            for (int lane = 0; lane < WIDTH; lane++) {
                total -= Math.log(lanes[WIDTH + lane]);
            }
            return total;
        }

        static double single(float[] y, Strip strip) {
            // The odds against what happened, so that a well-predicted row adds little rounding.
            VectorSingles.exp(strip.eta, y, strip.rows, strip.weight);
            double value = -strip.sumLog1p(strip.weight);
            finish(y, strip);
            return value;
        }

        /** On entry the weights hold those odds. */
        private static void finish(float[] y, Strip strip) {
            int rows = strip.rows;
            if (rows == 0) {
                return;
            }
            float[] score = strip.score;
            float[] weight = strip.weight;
            FloatVector one = FLOAT.cast(FloatVector.broadcast(FLOATS, 1f));
            for (int i = 0; i < rows; i += FLOAT_WIDTH) {
                FloatVector odds = FLOAT.cast(FloatVector.fromArray(FLOATS, weight, i));
                FloatVector outcome = FLOAT.cast(FloatVector.fromArray(FLOATS, y, i));
                FloatVector chance = one.div(odds.add(one));
                FloatVector against = odds.mul(chance);
                outcome.add(outcome).sub(one).mul(against).intoArray(score, i);
                against.mul(chance).intoArray(weight, i);
            }
        }
    }
}
