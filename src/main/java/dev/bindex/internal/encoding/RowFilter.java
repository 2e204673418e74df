package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Narrows a table to the rows that meet each of a series of conditions. */
public final class RowFilter {
    private static final int MOST_LISTED = 40;

    private final List<String> met = new ArrayList<>();
    private int[] rows;

    public RowFilter(int size) {
        rows = IntStream.range(0, size).toArray();
    }

    /** A condition as people read it. */
    public static String describe(String column, String value) {
        return column + " is " + (value.isEmpty() ? "blank" : Labels.quote(value));
    }

    /** Keeps the rows with this label or number, or with the code behind a value label. An empty value is a blank. */
    public void require(Column stored, String value) {
        // Whatever the filter names is a value, even NA.
        List<String> asked = List.of(value);
        Column column = new ColumnUse(ColumnUse.Content.LABELS, List.of(), asked, List.of())
                .read(stored.rows(rows), new ArrayList<>());
        ColumnChecks.refuseSpreadsheetErrors(column, asked);
        int[] kept = matches(column, value.isEmpty() ? Labels.BLANK : value);
        if (kept.length == 0 && stored.valueLabels().containsKey(Labels.number(value))) {
            kept = matches(stored.rows(rows), value);
        }
        if (kept.length == 0) {
            throw column.error("no row " + (met.isEmpty() ? "" : "where " + String.join(" and ", met) + " ")
                    + (value.isEmpty() ? "is blank" : "has " + Labels.quote(value)) + ", so " + Setting.WHERE
                    + " leaves nothing. " + values(column));
        }
        rows = kept;
        met.add(describe(stored.name(), value));
    }

    /** The rows that are left, in order. */
    public int[] rows() {
        return rows;
    }

    private int[] matches(Column column, String value) {
        int[] positions = Levels.positions(column, List.of(value));
        return IntStream.range(0, rows.length)
                .filter(i -> positions[i] == 0)
                .map(i -> rows[i])
                .toArray();
    }

    private String values(Column column) {
        int[] present = IntStream.range(0, column.size())
                .filter(row -> !column.isMissing(row))
                .toArray();
        String there = met.isEmpty() ? "" : " in those rows";
        if (present.length == 0) {
            return "It has no values" + there + ".";
        }
        List<String> labels =
                Levels.upTo(Integer.MAX_VALUE, column, present).orElseThrow().labels();
        return "Its values" + there + " are " + Labels.list(labels, MOST_LISTED)
                + (present.length < column.size() ? ", and some are missing." : ".");
    }
}
