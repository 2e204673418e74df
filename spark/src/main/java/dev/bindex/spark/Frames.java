package dev.bindex.spark;

import dev.bindex.table.Table;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** Spark's rows as a table. */
final class Frames {
    private Frames() {}

    /** The columns whose names are among {@code wanted}, in any letter case. */
    static int[] positions(StructType schema, List<String> wanted) {
        String[] names = schema.fieldNames();
        return IntStream.range(0, names.length)
                .filter(j -> wanted.stream().anyMatch(name -> name.strip().equalsIgnoreCase(names[j].strip())))
                .toArray();
    }

    /** Numeric columns stay numbers, and any other goes as text. */
    static Table toTable(List<Row> rows, StructType schema, int[] positions) {
        Table.Builder table = Table.builder();
        for (int j : positions) {
            StructField field = schema.fields()[j];
            if (field.dataType() instanceof NumericType) {
                table.numbers(
                        field.name(),
                        rows.stream()
                                .mapToDouble(row -> row.isNullAt(j) ? Double.NaN : ((Number) row.get(j)).doubleValue())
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

    /** Every column, with no rows: enough to report an absent one, with the nearest name. */
    static Table header(StructType schema) {
        return toTable(List.of(), schema, IntStream.range(0, schema.size()).toArray());
    }
}
