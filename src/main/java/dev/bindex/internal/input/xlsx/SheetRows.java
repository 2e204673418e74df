package dev.bindex.internal.input.xlsx;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.grid.GridRow;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sheet's rows as values. Numbers come as stored, not as displayed, and formulas by their saved results. */
final class SheetRows {
    /**
     * What all the sheets of a workbook share.
     *
     * @param stale whether the workbook says that its formulas are still to be calculated
     */
    record Shared(List<String> strings, DateStyles styles, boolean stale) {}

    /**
     * A row that is not empty.
     *
     * @param uncalculated the cells whose formulas have no result
     */
    record Values(GridRow cells, BitSet uncalculated) {
        Values copy() {
            return new Values(cells.copy(), (BitSet) uncalculated.clone());
        }
    }

    private final Shared shared;
    private final SheetCells cells;
    private final Values current;
    private final List<CellRange> merged;
    private final BitSet withResults = new BitSet();

    SheetRows(Archive archive, String part, Shared shared, String name) throws IOException {
        this.shared = shared;
        current = new Values(new GridRow(name), new BitSet());
        // A first pass, since the meaning of a row can depend on what comes after it.
        SheetCells survey = new SheetCells(archive.open(part, FileLimits.UNPACKED_BYTES));
        while (survey.nextRow()) {
            current.cells().begin(survey.row());
            while (shared.stale() && survey.nextCell()) {
                if (survey.formula() != null && !survey.hasPlaceholder()) {
                    withResults.set(survey.column());
                }
            }
        }
        merged = survey.merged();
        cells = new SheetCells(archive.open(part, FileLimits.UNPACKED_BYTES));
    }

    List<CellRange> merged() {
        return merged;
    }

    /** Whether a column's formulas have saved results that the workbook does not vouch for. */
    boolean hasStaleResults(int column) {
        return withResults.get(column);
    }

    /** Valid until the next call; null at the end. */
    @Nullable
    Values next() throws IOException {
        GridRow row = current.cells();
        while (cells.nextRow()) {
            row.begin(cells.row());
            current.uncalculated().clear();
            while (cells.nextCell()) {
                addCell(row);
            }
            if (row.filled() > 0) {
                return current;
            }
        }
        return null;
    }

    private void addCell(GridRow row) {
        String value = cells.value();
        boolean uncalculated = cells.formula() != null && lacksResult(value);
        if (!uncalculated && (value == null || value.isBlank())) {
            return;
        }
        while (row.size() < cells.column()) {
            row.addBlank();
        }
        if (uncalculated || value == null) {
            current.uncalculated().set(cells.column());
            row.add("=" + cells.formula());
            return;
        }
        switch (cells.type()) {
            case "s" -> row.add(shared.strings().get(Integer.parseInt(value.strip())));
            case "b" ->
                row.add(value.strip().equals("0") || value.strip().equalsIgnoreCase("false") ? "FALSE" : "TRUE");
            case "d" -> row.add(value.strip().replaceFirst("T00:00(:00(\\.0+)?)?Z?$", ""));
            case "", "n" -> addNumber(row, value.strip());
            default -> row.add(value);
        }
    }

    /**
     * Libraries that cannot calculate write no result, or else 0 and a request to recalculate. A true 0 is told from
     * theirs by the other formulas of its column.
     */
    private boolean lacksResult(@Nullable String value) {
        if (value == null || (value.isBlank() && !cells.type().equals("str"))) {
            return true;
        }
        return shared.stale() && cells.hasPlaceholder() && !withResults.get(cells.column());
    }

    private void addNumber(GridRow row, String text) {
        if (!NumberInput.looksLikeValidNumber(text)) {
            row.add(text);
            return;
        }
        double number = NumberInput.parseDouble(text, true);
        String date = shared.styles().date(cells.style(), number);
        if (date == null) {
            row.add(number);
        } else {
            row.add(date);
        }
    }
}
