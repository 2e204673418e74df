package dev.bindex.spark;

import com.fasterxml.jackson.core.io.NumberOutput;
import dev.bindex.table.Table;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DayTimeIntervalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Spark's rows as a table. */
final class Frames {
    private static final double SECONDS_A_DAY = 86_400;

    private Frames() {}

    /** The columns whose names are among {@code wanted}, in any letter case. */
    static int[] positions(StructType schema, List<String> wanted) {
        String[] names = schema.fieldNames();
        return IntStream.range(0, names.length)
                .filter(j -> wanted.stream().anyMatch(name -> name.strip().equalsIgnoreCase(names[j].strip())))
                .toArray();
    }

    /** Numeric columns stay numbers, intervals of time become days, and any other column goes as text. */
    static Table toTable(List<Row> rows, StructType schema, int[] positions) {
        Table.Builder table = Table.builder();
        for (int j : positions) {
            StructField field = schema.fields()[j];
            if (field.dataType() instanceof NumericType || field.dataType() instanceof DayTimeIntervalType) {
                table.numbers(
                        field.name(),
                        rows.stream()
                                .mapToDouble(row -> row.isNullAt(j) ? Double.NaN : number(row.get(j)))
                                .toArray());
            } else {
                table.text(
                        field.name(),
                        rows.stream()
                                .map(row -> Objects.toString(row.get(j), ""))
                                .toArray(String[]::new));
            }
        }
        return table.build();
    }

    private static double number(Object cell) {
        if (cell instanceof Duration time) {
            return (time.getSeconds() + time.getNano() / 1e9) / SECONDS_A_DAY;
        }
        // A float is taken as it prints: 99.9 must not become 99.90000152587891, which no code or level would match.
        return cell instanceof Float narrow
                ? Double.parseDouble(NumberOutput.toString(narrow, true))
                : ((Number) cell).doubleValue();
    }

    /** Every column, with no rows: enough to report an absent one, with the nearest name. */
    static Table header(StructType schema) {
        return toTable(List.of(), schema, IntStream.range(0, schema.size()).toArray());
    }
}
