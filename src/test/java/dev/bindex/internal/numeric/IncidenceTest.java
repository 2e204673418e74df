package dev.bindex.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IncidenceTest {
    private static Incidence of(double[] time, double... status) {
        return new Incidence(
                IntStream.range(0, time.length).toArray(),
                row -> 0,
                row -> time[row],
                row -> Incidence.Ending.values()[(int) status[row]],
                row -> 1);
    }

    /** The reference is R's survfit. */
    @Test
    void tiesAndATimeOfZero() {
        Incidence curve = of(new double[] {5, 0, 2, 2, 2, 3, 5, 8, 9, 0}, 1, 1, 1, 0, 1, 0, 0, 1, 0, 0);
        assertThat(DoubleStream.of(0, 1.9, 2, 5, 8, 9).map(curve::risk).toArray())
                .containsExactly(new double[] {0.1, 0.1, 0.325, 0.49375, 0.746875, 0.746875}, within(1e-12));
        assertThat(DoubleStream.of(0, 1.9, 2, 5, 8, 9).mapToInt(curve::atRisk).toArray())
                .containsExactly(10, 8, 8, 4, 2, 1);
        assertThat(curve.risk(9.5)).isNaN();
        assertThat(of(new double[] {1, 2}, 0, 1).risk(9.5)).isEqualTo(1);
    }

    @Test
    void eventsWeightedByTheChanceOfFollowUpAddUpToTheRisk() {
        Random random = new Random(1);
        double[] time = random.ints(200, 0, 15).asDoubleStream().toArray();
        double[] status = random.ints(200, 0, 2).asDoubleStream().toArray();
        Incidence curve = of(time, status);
        double weighted = IntStream.range(0, 200)
                .filter(i -> time[i] <= 9)
                .mapToDouble(i -> status[i] / curve.chanceOfFollowUp(time[i]))
                .sum();
        assertThat(weighted / 200).isCloseTo(curve.risk(9), within(1e-12));
    }
}
