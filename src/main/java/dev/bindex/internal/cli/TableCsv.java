package dev.bindex.internal.cli;

import dev.bindex.internal.input.CsvOutput;
import dev.bindex.table.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Writes a table as CSV. */
final class TableCsv {
    private TableCsv() {}

    static void write(Table table, OutputStream stream) throws IOException {
        CsvOutput csv = new CsvOutput(stream);
        csv.row(table.names().toArray(String[]::new));
        writeRows(table, csv, row -> {});
    }

    /** Writes the rows, each after the cells that {@code prefix} adds for it, and flushes. */
    static void writeRows(Table table, CsvOutput csv, IntConsumer prefix) throws IOException {
        List<IntConsumer> cells = new ArrayList<>(List.of(prefix));
        for (String name : table.names()) {
            if (table.isNumeric(name)) {
                double[] numbers = table.numbers(name);
                cells.add(row -> csv.number(numbers[row]));
            } else {
                @Nullable String[] text = table.text(name);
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
