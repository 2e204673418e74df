package dev.bindex.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StatusSearchTest {
    /** The trials among 20 in which the unused column is taken for a status. */
    private static long found(String design, String outcome, String unused) {
        return IntStream.range(0, 20)
                .filter(seed -> {
                    SplittableRandom random = new SplittableRandom(seed);
                    double[] y = new double[400];
                    double[] flag = new double[y.length];
                    for (int i = 0; i < y.length; i++) {
                        double time = 12 * random.nextExponential();
                        double end =
                                switch (design) {
                                    case "staggered" -> random.nextDouble(8, 30);
                                    case "fixed" -> 18;
                                    default -> 24 * random.nextExponential();
                                };
                        flag[i] = time < end ? 1 : 0;
                        y[i] = switch (design) {
                            case "blood" -> 350 - 100 * flag[i] + 60 * random.nextGaussian();
                            case "predictor" -> (1 + flag[i]) * random.nextExponential();
                            default -> Math.min(time, end);
                        };
                    }
                    Table table = Table.builder()
                            .numbers(outcome, y)
                            .numbers(
                                    "arm",
                                    random.ints(y.length, 0, 2).asDoubleStream().toArray())
                            .numbers("x", random.doubles(y.length).toArray())
                            .numbers(unused, flag)
                            .build();
                    return Columns.of(outcome, "arm")
                            .index("x")
                            .encode(table)
                            .encoding()
                            .findings()
                            .orElseThrow()
                            .status()
                            .equals(unused);
                })
                .count();
    }

    @ParameterizedTest
    @CsvSource({
        "random, os_months, os_event, 20",
        "random, AVAL, CNSR, 20",
        "staggered, y, dead, 20",
        "staggered, Zeit, v7, 20",
        "fixed, v6, v7, 20",
        "blood, cd4, cens, 0",
        "predictor, days_in_hospital, diabetes, 0",
        "predictor, days_in_hospital, smoking_status, 0",
        "predictor, cost, died, 0"
    })
    void aStatusNeedsTwoSignsAmongItsNameTheOutcomesAndTheirValues(
            String design, String outcome, String unused, int trials) {
        assertThat(found(design, outcome, unused)).isEqualTo(trials);
    }
}
