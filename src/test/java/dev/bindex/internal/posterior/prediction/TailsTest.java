package dev.bindex.internal.posterior.prediction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.bindex.internal.posterior.draws.MadeUpFit;
import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TailsTest {
    @Property(tries = 200, seed = "1")
    void cautiousTailsEqualASortEvenWithTiesAndTrends(
            @ForAll @IntRange(min = 1, max = 3000) int count,
            @ForAll @IntRange(min = 1, max = 5000) int distinct,
            @ForAll boolean ascending,
            @ForAll long seed) {
        double[] values =
                new Random(seed).ints(count, 0, distinct).asDoubleStream().toArray();
        if (ascending) {
            Arrays.sort(values);
        }
        assertExact(values, false);
    }

    @Property(tries = 100, seed = "2")
    void hopefulTailsEqualASortOfExchangeableValues(
            @ForAll @IntRange(min = 1, max = 9000) int count, @ForAll long seed) {
        assertExact(new Random(seed).doubles(count).map(Math::log).toArray(), true);
    }

    @Test
    void hopefulTailsSayWhenAllTheExtremesCameEarly() {
        double[] values = new double[4000];
        Arrays.setAll(values, i -> i);

        assertThat(feed(values, true).finish(1, new Scores.Spread(1), 0)).isFalse();
    }

    private static void assertExact(double[] values, boolean hopeful) {
        Scores.Spread spread = new Scores.Spread(1);
        assertThat(feed(values, hopeful).finish(1, spread, 0)).isTrue();
        assertThat(spread.lower[0]).isCloseTo(MadeUpFit.quantile(values, 0.025), within(1e-9));
        assertThat(spread.upper[0]).isCloseTo(MadeUpFit.quantile(values, 0.975), within(1e-9));
    }

    private static Tails feed(double[] values, boolean hopeful) {
        Tails tails = new Tails(1, values.length, hopeful);
        tails.reset();
        for (double value : values) {
            tails.add(new double[] {value}, 1);
        }
        return tails;
    }
}
