package dev.bindex.table;

import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Small tables for tests, and trials as values that can be compared. */
public final class Tables {
    private Tables() {}

    /** Each column as "name: cell|cell|cell". */
    static Table of(String... columns) {
        Table.Builder table = Table.builder();
        for (String column : columns) {
            int colon = column.indexOf(": ");
            table.text(column.substring(0, colon), column.substring(colon + 2).split("\\|", -1));
        }
        return table.build();
    }

    /** A valid y and arm beside a column x of the given cells. */
    static Table withX(int rows, IntFunction<String> x) {
        return Table.builder()
                .numbers(
                        "y",
                        IntStream.range(0, rows).mapToDouble(i -> i / 2 % 2).toArray())
                .numbers("arm", IntStream.range(0, rows).mapToDouble(i -> i % 2).toArray())
                .text("x", IntStream.range(0, rows).mapToObj(x).toArray(String[]::new))
                .build();
    }

    public static double[] values(DoubleBuffer buffer) {
        double[] values = new double[buffer.remaining()];
        buffer.get(values);
        return values;
    }

    /** Every column of a trial by name; equal maps mean equal bits. */
    public static Map<String, List<Double>> contents(Trial trial) {
        Map<String, DoubleBuffer> columns = new LinkedHashMap<>();
        columns.put("outcome", trial.outcome());
        columns.put("treated", trial.treated());
        trial.indexNames().forEach(name -> columns.put("index " + name, trial.covariate(name)));
        trial.mainNames().forEach(name -> columns.put("main " + name, trial.covariate(name)));
        Map<String, List<Double>> contents = new LinkedHashMap<>();
        columns.forEach((name, buffer) -> contents.put(
                name, new ArrayList<>(Arrays.stream(values(buffer)).boxed().toList())));
        return contents;
    }
}
