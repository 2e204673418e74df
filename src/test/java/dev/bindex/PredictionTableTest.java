package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.table.Columns;
import dev.bindex.table.Table;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PredictionTableTest {
    @Test
    void anArmCalledNaIsNoGapInTheTable() {
        int rows = 40;
        Table table = Table.builder()
                .numbers(
                        "pain",
                        IntStream.range(0, rows)
                                .mapToDouble(i -> Math.sin(i) - 5 * (i % 2))
                                .toArray())
                .labels(
                        "arm",
                        IntStream.range(0, rows)
                                .mapToObj(i -> i % 2 == 1 ? "NA" : "placebo")
                                .toArray(String[]::new))
                .numbers(
                        "age",
                        IntStream.range(0, rows)
                                .mapToDouble(i -> 50 + 10 * Math.cos(3 * i))
                                .toArray())
                .build();
        var trial = Columns.of("pain", "arm").index("age").treated("NA").encode(table);
        Fit fit = Bindex.model(trial.family()).chains(1).warmup(50).draws(50).fit(trial);
        assertThat(fit.predictor().predict(table).toTable().text("recommended"))
                .hasSize(rows)
                .containsOnly("NA");
    }
}
