package dev.bindex.internal.study;

import dev.bindex.internal.kernel.SmallVectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * Gaussian trials with little noise, whose effect shares its covariates with the prognosis. The covariates are like real
 * ones: correlated, and many of them skewed, counts or rare. Each seed draws other coefficients.
 */
enum Surface {
    /** After Hill's (2011) surface A: a linear prognosis and one effect for all. */
    PARALLEL(750, 6, 19),
    /** After her surface B: the exponential of a sum under control, and that sum under treatment. */
    EXPONENTIAL(750, 6, 19),
    /** The same with fewer, continuous covariates, so that a few outcomes are huge. */
    STEEP(750, 8, 2),
    /** After Dorie et al. (2019): polynomials and steps of single covariates, and a few products. */
    CURVES(1000, 20, 20),
    /** The same, with the exponential of a sum as well. */
    CURVES_AND_EXPONENTIAL(1000, 20, 20),
    /** Such a prognosis, and one effect for all. */
    CURVED_PROGNOSIS(1000, 20, 20);

    private static final int TEST_PATIENTS = 1000;

    private final int patients;
    private final int continuous;
    private final int binary;

    record Pair(SimulatedTrial train, SimulatedTrial test) {}

    private record Truth(ToDoubleFunction<double[]> control, ToDoubleFunction<double[]> effect) {}

    Surface(int patients, int continuous, int binary) {
        this.patients = patients;
        this.continuous = continuous;
        this.binary = binary;
    }

    Pair simulate(long seed) {
        SplittableRandom random =
                new SplittableRandom(Streams.seed(seed, List.of(values()).indexOf(this)));
        Truth truth = truth(random);
        return new Pair(sample(truth, patients, random), sample(truth, TEST_PATIENTS, random));
    }

    private Truth truth(SplittableRandom random) {
        int p = continuous + binary;
        if (this == PARALLEL) {
            double[] weights = weights(random, 1, 0.5, 0.2, 0.15, 0.1, 0.05);
            return new Truth(x -> SmallVectors.dot(weights, x), x -> 4);
        }
        if (this == EXPONENTIAL || this == STEEP) {
            double[] weights = this == STEEP
                    ? weights(random, 0.17, 0.2, 0.3, 0.3, 0.2)
                    : weights(random, 0.1, 0.6, 0.1, 0.1, 0.1, 0.1);
            double lift = SmallVectors.sum(weights) / 2;
            ToDoubleFunction<double[]> control = x -> Math.exp(SmallVectors.dot(weights, x) + lift);
            return new Truth(control, x -> SmallVectors.dot(weights, x) + 4 - control.applyAsDouble(x));
        }
        int[] used = random.ints(0, p).distinct().limit(12).toArray();
        ToDoubleFunction<double[]> control = sum(random, used, 10, 3);
        if (this == CURVED_PROGNOSIS) {
            return new Truth(control, x -> 2);
        }
        ToDoubleFunction<double[]> effect = sum(random, Arrays.copyOfRange(used, 3, 9), 4, 1);
        if (this == CURVES) {
            return new Truth(control, effect);
        }
        ToDoubleFunction<double[]> inner = sum(random, Arrays.copyOf(used, 4), 3, 0);
        return new Truth(x -> control.applyAsDouble(x) + 2 * Math.exp(0.35 * inner.applyAsDouble(x)), effect);
    }

    /** Multiples 0, 1, 2... of a unit, with these chances. The last takes what is left. */
    private double[] weights(SplittableRandom random, double unit, double... chances) {
        double[] weights = new double[continuous + binary];
        for (int j = 0; j < weights.length; j++) {
            double left = random.nextDouble();
            for (int k = 0; k < chances.length - 1 && (left -= chances[k]) > 0; k++) {
                weights[j] += unit;
            }
        }
        return weights;
    }

    private ToDoubleFunction<double[]> sum(SplittableRandom random, int[] used, int singles, int products) {
        List<ToDoubleFunction<double[]>> terms = new ArrayList<>();
        for (int k = 0; k < singles + products; k++) {
            double size = (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.6, 2);
            ToDoubleFunction<double[]> first = shape(random, used[k % used.length]);
            ToDoubleFunction<double[]> second = k < singles ? x -> 1 : shape(random, used[random.nextInt(used.length)]);
            terms.add(x -> size * first.applyAsDouble(x) * second.applyAsDouble(x));
        }
        return x -> terms.stream().mapToDouble(term -> term.applyAsDouble(x)).sum();
    }

    private ToDoubleFunction<double[]> shape(SplittableRandom random, int j) {
        double cut = random.nextDouble(-0.7, 0.9);
        DoubleUnaryOperator shape =
                switch (j < continuous ? random.nextInt(5) : 5) {
                    case 0 -> z -> z;
                    case 1 -> z -> 0.5 * (z - cut) * (z - cut) - 0.5;
                    case 2 -> z -> 0.2 * z * z * z - 0.3 * z;
                    case 3 -> z -> z > cut ? 1.3 : -0.5;
                    case 4 -> z -> 1.3 * Math.max(0, z - cut);
                    default -> z -> 1.5 * z;
                };
        return x -> shape.applyAsDouble(Math.max(-3, Math.min(3, x[j])));
    }

    private SimulatedTrial sample(Truth truth, int size, SplittableRandom random) {
        double[][] x = new double[continuous + binary][size];
        double[] treated = new double[size];
        double[] outcome = new double[size];
        double[] baseline = new double[size];
        double[] contrast = new double[size];
        double[] row = new double[x.length];
        for (int i = 0; i < size; i++) {
            double[] factors = {random.nextGaussian(), random.nextGaussian(), random.nextGaussian()};
            for (int j = 0; j < row.length; j++) {
                double latent = (j % 2 == 0 ? 0.6 : -0.6) * factors[j % 3] + 0.8 * random.nextGaussian();
                row[j] = x[j][i] = covariate(j, latent);
            }
            treated[i] = random.nextBoolean() ? 1 : 0;
            contrast[i] = truth.effect.applyAsDouble(row);
            baseline[i] = truth.control.applyAsDouble(row) + contrast[i] / 2;
            outcome[i] = baseline[i] + (treated[i] - 0.5) * contrast[i] + random.nextGaussian();
        }
        return new SimulatedTrial(x, Doses.TWO, treated, outcome, new double[0], baseline, contrast, new double[0]);
    }

    /** Continuous covariates have about mean 0 and sd 1. The binary ones run from a share of a half to one in 200. */
    private double covariate(int j, double latent) {
        if (j >= continuous) {
            return latent > 2.6 * Math.pow((double) (j - continuous) / binary, 1.5) ? 1 : 0;
        }
        return switch (j % 4) {
            case 1 -> Math.min(4, (Math.exp(0.5 * latent) - 1.13) / 0.6);
            case 3 -> Math.min(3, Math.floor(Math.exp(0.7 * latent))) - 0.8;
            default -> latent;
        };
    }
}
