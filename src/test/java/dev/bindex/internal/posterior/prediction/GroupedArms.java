package dev.bindex.internal.posterior.prediction;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.internal.sampler.KnownOutcome;
import dev.bindex.internal.store.FitFolder;
import dev.bindex.internal.store.StoredFit;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** A simulated trial of 400 grouped rows, with their true mean outcome had all been in one arm. */
final class GroupedArms {
    static final int ROWS = 400;

    private static final double EFFECT = -0.6;
    private static final double HORIZON = 1.5;

    enum Layout {
        /** Each patient has a row in each arm. */
        PAIRS(1, 2),
        FEW_LARGE_SITES(1, 80),
        CLUSTER_RANDOMISED(20, 20),
        /** Randomised patients with four rows each, in five sites. */
        NESTED(4, 4, 80),
        /** The same patients, each of whose rows is from another of eight raters. */
        CROSSED(4, 4, -8);

        private final int rowsRandomisedTogether;

        /** The rows in a group of each grouping; or, if negative, the number of groups that take the rows in turn. */
        @SuppressWarnings("ImmutableEnumChecker") // Never modified.
        private final int[] sizes;

        Layout(int rowsRandomisedTogether, int... sizes) {
            this.rowsRandomisedTogether = rowsRandomisedTogether;
            this.sizes = sizes;
        }
    }

    final Trial trial;

    /** Under control, and under treatment. */
    final double[] truth = new double[2];

    private final Family family;
    private final int seed;

    GroupedArms(Layout layout, Family family, int seed) {
        this.family = family;
        this.seed = seed;
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create((long) seed);
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        double[] x = normal.samples(ROWS).toArray();
        double[] control = Arrays.stream(x).map(value -> 0.4 * value).toArray();
        String[][] labels = new String[layout.sizes.length][ROWS];
        for (int k = 0; k < labels.length; k++) {
            int size = layout.sizes[k];
            IntUnaryOperator group = row -> size > 0 ? row / size : (row + row / 8) % -size;
            double[] intercepts = normal.samples(ROWS).toArray();
            for (int row = 0; row < ROWS; row++) {
                labels[k][row] = "G" + group.applyAsInt(row);
                control[row] += (k == 0 ? 1 : 0.5) * intercepts[group.applyAsInt(row)];
            }
        }
        double[] treated = IntStream.range(0, ROWS)
                .map(row -> row / layout.rowsRandomisedTogether % 2)
                .asDoubleStream()
                .toArray();
        KnownOutcome outcome = new KnownOutcome(family, false, ROWS, 1, random);
        for (int row = 0; row < ROWS; row++) {
            outcome.simulate(row, control[row] + EFFECT * treated[row], treated[row] == 1);
            truth[0] += expected(control[row], outcome.own) / ROWS;
            truth[1] += expected(control[row] + EFFECT, outcome.own) / ROWS;
        }
        Trial.Builder builder = outcome.trial().treated(treated).index("x", x);
        for (int k = 0; k < labels.length; k++) {
            builder.group("g" + k, labels[k]);
        }
        trial = builder.build();
    }

    private double expected(double eta, double[] own) {
        return switch (family) {
            case GAUSSIAN, STUDENT -> eta;
            case BINOMIAL -> 1 / (1 + Math.exp(-eta));
            case POISSON, NEGATIVE_BINOMIAL -> Math.exp(eta);
            case SURVIVAL -> -Math.expm1(-(0.4 * own[0] + 1.1 * own[1]) * Math.exp(eta));
            case ORDINAL ->
                1 + Arrays.stream(own).map(cut -> 1 / (1 + Math.exp(cut - eta))).sum();
        };
    }

    /** Fits one short chain, over any fit in the folder. */
    Scorer fit(Path folder) {
        Model model = Bindex.model(family)
                .chains(1)
                .warmup(150)
                .draws(400)
                .threads(1)
                .seed(seed)
                .replace(true);
        (family == Family.SURVIVAL ? model.horizon(HORIZON) : model).fit(trial, folder);
        StoredFit fit = FitFolder.read(folder);
        return new Scorer(fit.sample(), fit.fittedModel());
    }
}
