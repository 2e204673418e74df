package dev.bindex.internal.numeric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IncidenceTest {
    private static Incidence of(double[] time, double... status) {
        return new Incidence(
                IntStream.range(0, time.length).toArray(),
                row -> 0,
                row -> time[row],
                row -> List.of(Incidence.Ending.values()).get((int) status[row]),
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

    /** The reference is R's survfit, whose standard errors are the infinitesimal jackknife's too. */
    @ParameterizedTest
    @CsvSource({
        "2, 0.1666666667, 0.1521451549, 6",
        "3, 0.2857142857, 0.1659362030, 7",
        "5, 0.3849206349, 0.1625866087, 6",
        "7, 0.4841269841, 0.1562018141, 3"
    })
    void lateEntryAndCompetingEvents(double horizon, double risk, double error, int atRisk) {
        double[] entry = {0, 0, 1, 2, 0, 3, 2, 0, 4, 1, 0, 5};
        double[] time = {2, 3, 3, 5, 5, 6, 4, 7, 8, 5, 1, 9};
        int[] ending = {1, 2, 1, 0, 1, 2, 0, 1, 1, 2, 0, 0};
        Incidence curve = new Incidence(
                IntStream.range(0, 12).toArray(),
                row -> entry[row],
                row -> time[row],
                row -> List.of(Incidence.Ending.values()).get(ending[row]),
                row -> 1);

        assertThat(curve.risk(horizon)).isCloseTo(risk, within(1e-9));
        assertThat(curve.atRisk(horizon)).isEqualTo(atRisk);
        double[] values = curve.pseudoValues(horizon);
        assertThat(Moments.mean(values)).isCloseTo(risk, within(1e-9));
        assertThat(Math.sqrt(Arrays.stream(values)
                                .map(value -> (value - risk) * (value - risk))
                                .sum())
                        / 12)
                .isCloseTo(error, within(1e-8));
        assertThat(IntStream.range(0, 12)
                                .filter(i -> ending[i] == 1 && time[i] <= horizon)
                                .mapToDouble(i -> 1 / curve.chanceOfFollowUp(time[i]))
                                .sum()
                        / 12)
                .isCloseTo(risk, within(1e-9));
    }

    @Test
    void aCurveWhoseOnlyPatientDiesBeforeOthersEnterSaysNothing() {
        double[] entry = {0, 2, 2};
        Incidence curve = new Incidence(
                new int[] {0, 1, 2}, row -> entry[row], row -> entry[row] + 1, row -> Incidence.Ending.EVENT, row -> 1);

        assertThat(curve.risk(2.5)).isNaN();
        assertThat(curve.chanceOfFollowUp(2.5)).isFinite().isPositive();
    }
}
