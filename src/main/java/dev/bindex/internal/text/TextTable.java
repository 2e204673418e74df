package dev.bindex.internal.text;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;

/** A table for the terminal: the first column is aligned left and the others right. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private final int[] widths;

    public TextTable(String... headers) {
        widths = new int[headers.length];
        add(headers);
    }

    public TextTable row(String... cells) {
        add(cells);
        return this;
    }

    private void add(String[] cells) {
        for (int j = 0; j < cells.length; j++) {
            widths[j] = Math.max(widths[j], cells[j].length());
        }
        rows.add(List.of(cells));
    }

    public void print(PrintWriter out) {
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int j = 0; j < row.size(); j++) {
                String padding = " ".repeat(widths[j] - row.get(j).length());
                line.append("  ").append(j == 0 ? row.get(j) + padding : padding + row.get(j));
            }
            out.println(line.toString().stripTrailing());
        }
    }
}
