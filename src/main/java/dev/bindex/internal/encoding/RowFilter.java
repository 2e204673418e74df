package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Narrows a table to the rows that meet each of a series of conditions. */
public final class RowFilter {
    private static final int MOST_LISTED = 40;

    private final List<String> met = new ArrayList<>();
    private int[] rows;

    public RowFilter(int size) {
        rows = IntStream.range(0, size).toArray();
    }

    /** Keeps the rows with this label or number, or with the code behind a value label. An empty value is a blank. */
    public void require(Column stored, String value) {
        Column column = asLabels(stored, value, List.of(), List.of());
        IntPredicate matches = matching(stored, column, value);
        String hint = value.matches("(?s)([<>]=?|!=).+")
                ? " To compare, write the whole condition as one text: " + Labels.quote(stored.name() + value) + "."
                : "";
        keep(column, matches, value.isEmpty() ? "is blank" : "has " + Labels.quote(value), hint);
        met.add(Relation.EQUAL.describe(stored.name(), value));
    }

    /** Keeps the rows that stand in this relation to the value. A missing value, as {@code use} has them, stands in none. */
    public void compare(Column stored, ColumnUse use, Relation relation, String value, List<String> notes) {
        String name = Labels.quote(stored.name());
        String condition = relation.describe(stored.name(), value);
        Column column;
        IntUnaryOperator sign;
        if (relation == Relation.OTHER_THAN) {
            column = asLabels(stored, value, use.missing(), use.notMissing());
            IntPredicate matches = matching(stored, column, value);
            sign = row -> matches.test(row) ? 0 : 1;
            if (!Labels.isMissing(value) && IntStream.range(0, column.size()).noneMatch(matches)) {
                refuseLabelAmongNumbers(column, value);
                // Notes are saved with the fit, so this one lists no values: they may be identifiers.
                notes.add("Column " + name + ": no row has " + Labels.quote(value) + ", which " + Setting.WHERE
                        + " leaves out. Check the spelling.");
            }
        } else {
            column = use.read(stored.rows(rows), new ArrayList<>());
            sign = CellOrder.against(column, value);
        }
        IntPredicate holds = row -> !column.isMissing(row) && relation.holds(sign.applyAsInt(row));
        long missing =
                IntStream.range(0, column.size()).filter(column::isMissing).count();
        String blanks = missing > 0 && relation == Relation.OTHER_THAN && column.labelCount() > 0 && !value.isEmpty()
                ? " To keep those that are blank, give " + Setting.NOT_MISSING.to(stored.name() + "=") + "."
                : "";
        int[] kept = keep(
                column,
                holds,
                "has a value that " + condition.substring(stored.name().length() + 1),
                blanks);
        if (missing > 0 && !value.isEmpty()) {
            notes.add("Left out " + Labels.count(missing, "row") + " with no value of " + name
                    + ", for which it is not known whether " + condition + "." + blanks);
        }
        if (relation != Relation.OTHER_THAN && !column.codebook().isEmpty() && column.firstLabelRow() >= 0) {
            notes.add("Column " + name + ": by the order of their codes, kept "
                    + Labels.list(Levels.of(column, kept).labels(), MOST_LISTED) + ".");
        }
        met.add(condition);
    }

    /** The rows that are left, in order. */
    public int[] rows() {
        return rows;
    }

    private static void refuseLabelAmongNumbers(Column column, String value) {
        boolean holdsNumbers = column.labelCount() == 0
                && column.codebook().isEmpty()
                && !IntStream.range(0, column.size()).allMatch(column::isMissing);
        if (holdsNumbers && Double.isNaN(Labels.number(value))) {
            throw column.error(
                    "it holds numbers, so " + Setting.WHERE + " cannot compare it with " + Labels.quote(value) + ".");
        }
    }

    /** The column in the rows that are left. Whatever the filter names is a value in it, even NA. */
    private Column asLabels(Column stored, String value, List<String> missing, List<String> notMissing) {
        List<String> kept = Stream.concat(notMissing.stream(), Stream.of(value)).toList();
        Column column = new ColumnUse(ColumnUse.Content.LABELS, MissingCodes.without(missing, kept), kept, List.of())
                .read(stored.rows(rows), new ArrayList<>());
        ColumnChecks.refuseSpreadsheetErrors(column, kept);
        return column;
    }

    /** The value is a label if any row has it, and otherwise may be a code. */
    private IntPredicate matching(Column stored, Column column, String value) {
        int[] byLabel = Levels.positions(column, List.of(value.isEmpty() ? Labels.BLANK : value));
        Optional<String> label = stored.codebook().label(value);
        int[] positions = label.isEmpty() || Arrays.stream(byLabel).anyMatch(position -> position == 0)
                ? byLabel
                : Levels.positions(
                        stored.rows(rows), List.of(stored.codebook().cellsAreLabels() ? label.get() : value));
        return row -> positions[row] == 0;
    }

    /** Narrows the rows, and gives the positions that those kept had among them. */
    private int[] keep(Column column, IntPredicate holds, String wanted, String hint) {
        int[] kept = IntStream.range(0, rows.length).filter(holds).toArray();
        if (kept.length == 0) {
            throw column.error("no row " + (met.isEmpty() ? "" : "where " + String.join(" and ", met) + " ") + wanted
                    + ", so " + Setting.WHERE + " leaves nothing. " + values(column) + hint);
        }
        int[] before = rows;
        rows = Arrays.stream(kept).map(position -> before[position]).toArray();
        return kept;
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
