package dev.bindex.internal.design;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KnotTableTest {
    private static Trial.Builder trial(int rows, IntToDoubleFunction covariate) {
        return Trial.builder()
                .outcome(IntStream.range(0, rows).asDoubleStream().toArray())
                .treated(IntStream.range(0, rows).mapToDouble(i -> i / 6 % 2).toArray())
                .index("x", IntStream.range(0, rows).mapToDouble(covariate).toArray());
    }

    private static List<Double> knots(int rows, IntToDoubleFunction covariate) {
        return KnotTable.of(trial(rows, covariate).build(), "x", false);
    }

    @ParameterizedTest
    @ValueSource(ints = {40, 100, 1000, 50_000})
    void noKnotIsAPatientsValueAndAWildOneHardlyMovesThem(int rows) {
        Random random = new Random(rows);
        double[] values = DoubleStream.generate(() -> Math.exp(random.nextGaussian()))
                .limit(rows)
                .sorted()
                .toArray();
        List<Double> knots = knots(rows, i -> values[i]);
        List<Double> withWild = knots(rows, i -> i == rows - 1 ? 1e9 : values[i]);

        assertThat(knots)
                .hasSizeBetween(4, 19)
                .isSorted()
                .doesNotHaveDuplicates()
                .allMatch(knot -> Arrays.binarySearch(values, knot) < 0);
        assertThat(withWild).startsWith(knots.subList(0, knots.size() - 1).toArray(Double[]::new));
        assertThat(withWild.get(knots.size() - 1)).isLessThan(1.6 * knots.get(knots.size() - 2));
    }

    @Test
    void aStragglerDoesNotDrawTheLastKnotOutToItself() {
        List<Double> knots = knots(600, i -> i == 599 ? 1.5 : i / 600.0);

        assertThat(knots.get(knots.size() - 1)).isBetween(1.0, 1.05);
    }

    @Test
    void aRareValueGetsNoKnot() {
        assertThat(knots(1000, i -> i < 19 ? 1 : 0)).isEmpty();
        assertThat(knots(1000, i -> i < 20 ? 1 : 0)).containsExactly(0.0, 1.0);
        assertThat(knots(1000, i -> i < 12 ? 9 : i < 17 ? 1.5 : i % 3)).containsExactly(0.0, 1.0, 2.0);
        assertThat(knots(1000, i -> i < 15 ? i + 1 : 0)).isEmpty();
        assertThat(knots(39, i -> i)).isEmpty();
    }

    @Test
    void aHeapOfTiesIsOneKnot() {
        assertThat(knots(1000, i -> Math.max(0, i - 700)))
                .startsWith(0.0)
                .hasSizeBetween(5, 9)
                .isSorted()
                .doesNotHaveDuplicates();
    }

    @Test
    void aPatientsVisitsCountOnce() {
        double[] values = new Random(1).doubles(100).toArray();
        String[] patients =
                IntStream.range(0, 1200).mapToObj(row -> "P" + row / 12).toArray(String[]::new);

        assertThat(KnotTable.of(
                        trial(1200, row -> values[row / 12])
                                .group("patient", patients)
                                .build(),
                        "x",
                        false))
                .isEqualTo(knots(100, i -> values[i]));
        assertThat(KnotTable.of(
                        trial(1200, row -> row < 60 ? 1 : 0)
                                .group("patient", patients)
                                .build(),
                        "x",
                        false))
                .isEmpty();
    }
}
