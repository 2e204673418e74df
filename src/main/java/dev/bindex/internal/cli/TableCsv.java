package dev.bindex.internal.cli;

import dev.bindex.internal.input.CsvOutput;
import dev.bindex.table.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a table as CSV. */
final class TableCsv {
    private TableCsv() {}

    static void write(Table table, OutputStream stream) throws IOException {
        CsvOutput csv = new CsvOutput(stream);
        csv.row(table.names().toArray(String[]::new));
        writeRows(table, name -> table.isNumeric(name) ? null : table.text(name), csv, row -> {});
    }

    /**
     * Writes the rows, each after the cells that {@code prefix} adds for it, and flushes.
     *
     * @param texts gives a column's text, or null to have its numbers written
     */
    static void writeRows(
            Table table, Function<String, @Nullable String @Nullable []> texts, CsvOutput csv, IntConsumer prefix)
            throws IOException {
        List<IntConsumer> cells = new ArrayList<>(List.of(prefix));
        for (String name : table.names()) {
            @Nullable String[] text = texts.apply(name);
            if (text == null) {
                double[] numbers = table.numbers(name);
                cells.add(row -> csv.number(numbers[row]));
            } else {

                cells.add(row -> csv.text(text[row]));
            }
        }
        for (int row = 0; row < table.size(); row++) {
            for (IntConsumer cell : cells) {
                cell.accept(row);
            }
            csv.endRow();
        }
        csv.flush();
    }
}
