package dev.bindex.internal.study;

import dev.bindex.internal.sampler.KnownOutcome;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Simulated trials whose rows come in groups. In each, the effect is the same for everyone. */
public enum GroupedTrial {
    /** 100 patients with six visits each. */
    REPEATED_VISITS(Family.GAUSSIAN, 100, 6, 1, -0.3),
    /** 20 clinics of 30 patients, randomised whole. */
    CLUSTER_RANDOMISED(Family.GAUSSIAN, 20, 30, 0.4, 0),
    /** 600 patients spread at random over 100 sites. */
    MANY_SMALL_SITES(Family.BINOMIAL, 100, 6, 0.3, -0.7),
    /** The time of the visit is in the index, and patients differ far more than their visits do. */
    CHANGING_VISITS(Family.GAUSSIAN, 100, 6, 3, -0.3),
    BINARY_PAIRS(Family.BINOMIAL, 300, 2, 1.5, -0.7),
    PAIRS_WITH_NO_SD(Family.GAUSSIAN, 300, 2, 0, -0.3),
    FEW_LARGE_CLUSTERS(Family.POISSON, 6, 100, 0.5, -0.3),
    /** The patients of the first are in ten sites, whose sd is 0.3. */
    VISITS_WITHIN_SITES(Family.GAUSSIAN, 100, 6, 1, -0.3);

    public final Family family;
    public final double groupSd;
    public final double effect;
    private final int groups;
    private final int size;

    GroupedTrial(Family family, int groups, int size, double groupSd, double effect) {
        this.family = family;
        this.groups = groups;
        this.size = size;
        this.groupSd = groupSd;
        this.effect = effect;
    }

    public Trial simulate(int seed) {
        return simulate(family, seed);
    }

    Trial simulate(Family kind, int seed) {
        return simulate(kind, groups, seed);
    }

    /** The same design with another outcome and number of groups. They are named {@code id}, and labelled G0, G1, ... */
    @SuppressWarnings("EnumOrdinal") // It only gives each design a stream of its own.
    public Trial simulate(Family kind, int count, int seed) {
        UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1000L * seed + ordinal());
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        int n = count * size;
        boolean sites = this == MANY_SMALL_SITES;
        boolean visits = !sites && this != CLUSTER_RANDOMISED && this != FEW_LARGE_CLUSTERS;
        int[] group = IntStream.range(0, n)
                .map(i -> sites ? random.nextInt(count) : i / size)
                .toArray();
        double[] intercept = normal.samples(count).toArray();
        double[] siteIntercept = normal.samples(10).toArray();
        double[] x1 = new double[n];
        double[] x2 = new double[n];
        double[] treated = new double[n];
        KnownOutcome outcome = new KnownOutcome(kind, false, n, visits ? 0.7 : 1, random);
        for (int i = 0; i < n; i++) {
            boolean repeats = visits && i % size > 0;
            x1[i] = repeats ? x1[i - 1] : normal.sample();
            x2[i] = this == CHANGING_VISITS ? i % size : repeats ? x2[i - 1] : normal.sample();
            treated[i] = sites ? random.nextInt(2) : group[i] % 2;
            double site = this == VISITS_WITHIN_SITES ? 0.3 * siteIntercept[10 * group[i] / count] : 0;
            outcome.simulate(
                    i,
                    -0.5 + 0.4 * x1[i] + effect * treated[i] + groupSd * intercept[group[i]] + site,
                    treated[i] == 1);
        }
        Trial.Builder trial = outcome.trial()
                .treated(treated)
                .index("x1", x1)
                .index("x2", x2)
                .group("id", Arrays.stream(group).mapToObj(g -> "G" + g).toArray(String[]::new));
        if (this == VISITS_WITHIN_SITES) {
            trial.group(
                    "site",
                    Arrays.stream(group).mapToObj(g -> "S" + 10 * g / count).toArray(String[]::new));
        }
        return trial.build();
    }
}
