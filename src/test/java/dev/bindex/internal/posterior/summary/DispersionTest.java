package dev.bindex.internal.posterior.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.Bindex;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DispersionTest {
    /** Counts that come in clumps of k have k times the Poisson variance. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void warnsOfClumpedCountsButNotOfUnequalExposure(int clump) {
        Random random = new Random(1);
        double[] x = random.doubles(1000).toArray();
        double[] exposure = random.doubles(1000, 1, 10).toArray();
        double[] counts = new double[1000];
        Arrays.setAll(
                counts,
                i -> clump
                        * PoissonSampler.of(random::nextLong, exposure[i] * Math.exp(x[i]))
                                .sample());
        Trial trial = Trial.builder()
                .outcome(counts)
                .treated(random.ints(1000, 0, 2).asDoubleStream().toArray())
                .index("x", x)
                .exposure(exposure)
                .build();

        Summary summary = Bindex.model(Family.POISSON)
                .chains(1)
                .warmup(200)
                .draws(200)
                .fit(trial)
                .summary();

        assertThat(summary.dispersion()).hasValueCloseTo((double) clump, within(0.15 * clump));
        assertThat(summary.warnings().stream().anyMatch(text -> text.contains("overdispersed")))
                .isEqualTo(clump > 1);
    }
}
