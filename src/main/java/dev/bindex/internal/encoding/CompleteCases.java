package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The rows of the chosen arms that have every value, and what became of the others. */
public final class CompleteCases {
    private static final int MOST_ROWS_A_PATIENT = 50;

    private final int[] rows;
    private final int[] droppedRows;
    private final int otherArms;
    private final Map<String, Integer> droppedByColumn = new LinkedHashMap<>();

    /** Selects rows; {@code columns} are those that a row must have, with the treatment among them. */
    public CompleteCases(Collection<Column> columns, Column treatment, ArmLabels arms) {
        int[] arm = arms.code(treatment);
        BitSet eligible = new BitSet();
        for (int row = 0; row < arm.length; row++) {
            eligible.set(row, arm[row] >= 0 || treatment.isMissing(row));
        }
        BitSet kept = (BitSet) eligible.clone();
        for (Column column : columns) {
            int missing = 0;
            for (int row = 0; row < arm.length; row++) {
                if (column.isMissing(row) && eligible.get(row)) {
                    kept.clear(row);
                    missing++;
                }
            }
            if (missing > 0) {
                droppedByColumn.put(column.name(), missing);
            }
        }
        rows = kept.stream().toArray();
        droppedRows = eligible.stream().filter(row -> !kept.get(row)).toArray();
        otherArms = arm.length - eligible.cardinality();
        if (rows.length == 0) {
            throw new BadInputException("No row is complete (" + costs() + "). " + remedyForNoRows(columns));
        }
        for (int each = arms.count() - 1; each >= 0; each--) {
            int one = each;
            if (kept.stream().noneMatch(row -> arm[row] == one)) {
                throw treatment.error("the arm " + Labels.quote(arms.names().get(each))
                        + " is empty once rows with a missing value are dropped (" + costs()
                        + "). Leave out the columns that this arm lacks.");
            }
        }
    }

    /** The complete rows, in order; not to be modified. */
    public int[] rows() {
        return rows;
    }

    public int dropped() {
        return droppedRows.length;
    }

    /** The rows that lack a value, in order; not to be modified. */
    public int[] droppedRows() {
        return droppedRows;
    }

    public Map<String, Integer> droppedByColumn() {
        return droppedByColumn;
    }

    /** Says which rows were left out, if any were. */
    public void note(Collection<Column> indispensable, List<String> notes) {
        int dropped = dropped();
        if (otherArms > 0) {
            notes.add("Left out " + Labels.count(otherArms, "row") + " in other arms.");
        }
        if (dropped > 0) {
            notes.add("Dropped " + Labels.count(dropped, "row") + " with a missing value (" + costs() + "), leaving "
                    + Labels.count(rows.length, "row") + ".");
        }
        if (DroppedRows.areMany(dropped, rows.length)
                && droppedByColumn.keySet().stream()
                        .anyMatch(name -> indispensable.stream()
                                .noneMatch(column -> column.name().equals(name)))) {
            notes.add("To keep the rows that lack only covariates, give " + Setting.KEEP_INCOMPLETE + ".");
        }
    }

    private static String remedyForNoRows(Collection<Column> columns) {
        Map<String, BitSet> present = new LinkedHashMap<>();
        for (Column column : columns) {
            BitSet rows = new BitSet();
            IntStream.range(0, column.size())
                    .filter(row -> !column.isMissing(row))
                    .forEach(rows::set);
            for (Map.Entry<String, BitSet> other : present.entrySet()) {
                if (isCommon(rows, column)
                        && isCommon(other.getValue(), column)
                        && !rows.intersects(other.getValue())) {
                    return Labels.quote(other.getKey()) + " and " + Labels.quote(column.name())
                            + " are never on the same row, so each patient's values seem to lie on several rows, as in a"
                            + " REDCap export with a row for each event. Join them by the patient's identifier, so that"
                            + " one row has the arm, the baseline covariates and the outcome.";
                }
            }
            present.put(column.name(), rows);
        }
        return "Leave out the columns that are mostly missing or, if they are covariates, give "
                + Setting.KEEP_INCOMPLETE + ".";
    }

    /** Two columns that are nearly empty may miss each other by chance. */
    private static boolean isCommon(BitSet rows, Column column) {
        return rows.cardinality() >= Math.max(2, column.size() / MOST_ROWS_A_PATIENT);
    }

    private String costs() {
        List<String> costs = new ArrayList<>();
        droppedByColumn.forEach((name, count) -> costs.add(Labels.quote(name) + " is missing in " + count));
        return String.join(", ", costs);
    }
}
