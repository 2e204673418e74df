package dev.bindex.internal.input.xlsx;

import dev.bindex.internal.encoding.CellOrigin;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.internal.input.xlsx.SheetRows.Values;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook: its header, which may span merged rows, and the rows below. */
final class SheetGrid implements Grid {
    private final String name;
    private final SheetRows rows;
    private final List<String> notes;
    private final List<Values> start = new ArrayList<>();
    private final MergedCells merged;
    private final BitSet notedMerges = new BitSet();
    private BitSet selected = new BitSet();
    private List<String> header = List.of();
    private int headerAt;
    private int firstData;
    private int position;
    private double share = -1;

    SheetGrid(String name, SheetRows rows, Wanted wanted, List<String> notes) throws IOException {
        this.name = name;
        this.rows = rows;
        this.notes = notes;
        for (Values row = rows.next(); row != null; row = start.size() < 2 * SAMPLE_ROWS ? rows.next() : null) {
            start.add(row.copy());
        }
        findHeader(wanted);
        position = firstData;
        merged = new MergedCells(name, rows.merged());
    }

    private void findHeader(Wanted wanted) {
        MergedCells titles = new MergedCells(name, rows.merged());
        int widest = 0;
        long headerEnd = 0;
        for (int at = 0; at < Math.min(start.size(), SAMPLE_ROWS); at++) {
            GridRow row = titles.fill(start.get(at).cells());
            double named = share < 1 ? wanted.share(row) : -1;
            if (named > share || (named == 0 && share == 0 && row.filled() > widest)) {
                share = named;
                header = row.texts();
                widest = row.filled();
                headerAt = row.line() <= headerEnd ? headerAt : at;
                headerEnd = titles.lastLine();
                firstData = at + 1;
            } else if (row.line() <= headerEnd
                    && at == firstData
                    && hasNoNumber(start.get(at).cells())) {
                // The lower row of a header whose other cells are merged downwards.
                firstData++;
            }
        }
    }

    private static boolean hasNoNumber(GridRow row) {
        return IntStream.range(0, row.size()).allMatch(cell -> Double.isNaN(row.storedNumber(cell)));
    }

    /** The share of the required columns that the header names; negative for an empty sheet. */
    double share() {
        return share;
    }

    /** Called on the sheet that is chosen. */
    void announce() {
        if (start.isEmpty()) {
            throw new BadInputException(name + " is empty.");
        }
        long first = start.get(headerAt).cells().line();
        long last = start.get(firstData - 1).cells().line();
        if (headerAt > 0 || last > first) {
            notes.add("Took " + (last > first ? "rows " + first + " to " + last : "row " + first) + " of " + name
                    + " as the header" + (headerAt > 0 ? ", and skipped the text above it." : "."));
        }
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public List<GridRow> sample() {
        return start.stream().skip(firstData).map(Values::cells).toList();
    }

    @Override
    public boolean suggestsDecimalComma() {
        return false;
    }

    @Override
    public void select(BitSet cells) {
        selected = cells;
        List<String> stale = cells.stream()
                .filter(rows::hasStaleResults)
                .mapToObj(header::get)
                .toList();
        if (!stale.isEmpty()) {
            notes.add("Took the saved results of the formulas in " + Labels.list(stale) + ", though " + name
                    + " asks to be recalculated. If they may be out of date, open it in a spreadsheet and save it.");
        }
    }

    @Override
    public @Nullable GridRow next() {
        Values row;
        try {
            row = position < start.size() ? start.get(position++) : rows.next();
        } catch (IOException | RuntimeException e) {
            throw Workbook.damaged(name, e);
        }
        if (row == null) {
            return null;
        }
        if (row.uncalculated().intersects(selected)) {
            throw uncalculated(row);
        }
        return withMergedValues(row.cells());
    }

    private GridRow withMergedValues(GridRow own) {
        GridRow filled = merged.fill(own);
        // A row with nothing of its own in use continues the patient above it, who must not count twice.
        if (filled == own || selected.stream().allMatch(own::isBlank)) {
            return own;
        }
        selected.stream()
                .filter(cell -> own.isBlank(cell) && !filled.isBlank(cell) && !notedMerges.get(cell))
                .forEach(cell -> {
                    notedMerges.set(cell);
                    notes.add("Column " + Labels.quote(header.get(cell)) + " has merged cells, as at "
                            + CellRange.address(cell, own.line()) + ". Each row that they span took their value.");
                });
        return filled;
    }

    private BadInputException uncalculated(Values row) {
        int cell = row.uncalculated().stream().filter(selected::get).findFirst().orElseThrow();
        long line = row.cells().line();
        String formula = row.cells().text(cell);
        return CellOrigin.cellError(
                name,
                line,
                header.get(cell),
                "the formula " + (formula.length() > 1 ? Labels.quote(formula) + " " : "") + "in cell "
                        + CellRange.address(cell, line) + " was never calculated, so the file does not hold its value."
                        + " Open the workbook in Excel or LibreOffice, recalculate it (Ctrl+Alt+F9, or Ctrl+Shift+F9)"
                        + " and save it, or write values in place of formulas.");
    }
}
