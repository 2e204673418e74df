package dev.bindex.internal.input;

import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.ColumnUse;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.table.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The wanted columns of a grid, filled a row at a time. No other is kept, but for a few that are {@link #watch}ed. */
final class ColumnSelection {
    private final Grid grid;
    private final ReadOptions options;
    private final Names names;
    private final List<String> selected;
    private final List<ColumnBuffer> columns = new ArrayList<>();
    private final List<WatchedColumn> watched = new ArrayList<>();
    private int[] lines = new int[1024];
    private int size;
    private final List<String> missing;

    private final int idCell;
    private final Map<Double, String> idLabels;

    /** Passes over any rows of labels, so that the grid's next row is data. {@code id} is a column to find as well. */
    ColumnSelection(Grid grid, Wanted wanted, @Nullable String id, ReadOptions options, List<String> notes)
            throws IOException {
        this.grid = grid;
        this.options = options;
        List<String> header = grid.header();
        names = new Names(header.stream().map(Labels::trim).toList(), grid.name());
        Map<Integer, String> chosen = new LinkedHashMap<>();
        wanted.required().apply(header).forEach(name -> chosen.putIfAbsent(names.require(name), name));
        wanted.optional().stream()
                .filter(names::contains)
                .forEach(name -> chosen.putIfAbsent(names.require(name), name));
        selected = List.copyOf(chosen.values());
        missing = new TypedNames(header).codes(options.missing());
        List<String> notMissing = options.keptTexts(header);
        idCell = id == null ? -1 : names.require(id);
        BitSet cells = new BitSet();
        chosen.keySet().forEach(cells::set);
        if (idCell >= 0) {
            cells.set(idCell);
        }
        grid.select(cells);
        idLabels = idCell < 0 ? Map.of() : grid.valueLabels(idCell);
        skipLabelRows(notes);

        MarkEvidence evidence = sampleEvidence(grid);
        List<String> respelt = new ArrayList<>();
        chosen.forEach((cell, name) -> {
            List<String> kept = MissingCodes.select(notMissing, name, names);
            List<String> codes = MissingCodes.without(MissingCodes.select(missing, name, names), kept);
            boolean keepsGaps = !kept.isEmpty()
                    || !ColumnUse.keptAmong(wanted.levels().getOrDefault(name, List.of()))
                            .isEmpty();
            columns.add(new ColumnBuffer(grid, Labels.trim(name), cell, codes, keepsGaps, evidence));
            if (!header.get(cell).equals(Labels.trim(name))) {
                respelt.add(header.get(cell));
            }
        });
        if (!respelt.isEmpty()) {
            notes.add("Matched column names that differ only in letter case or spaces: " + Labels.list(respelt) + ".");
        }
        if (!names.repeated().isEmpty()) {
            notes.add("Repeated column names in " + grid.name() + ", none of them in use: "
                    + Labels.list(names.repeated()) + ".");
        }
    }

    /** Names the columns in which two spellings of a number are two identifiers. Call it before the first row. */
    void identify(List<String> identifiers) {
        Names named = new Names(identifiers.stream().distinct().toList(), grid.name());
        columns.forEach(column -> column.keepSpellingsIfAmong(named));
    }

    /** Also collects the columns that may show repeated patients or strata. Call it before the first row. */
    void watch() {
        BitSet cells = new BitSet();
        List<String> header = grid.header().stream().map(Labels::trim).toList();
        List<String> identifiers = ColumnHint.mayIdentify(header, selected);
        for (String name : ColumnHint.worthWatching(header, selected)) {
            watched.add(new WatchedColumn(name, names.require(name), identifiers.contains(name)));
            cells.set(names.require(name));
        }
        grid.watch(cells);
    }

    private void skipLabelRows(List<String> notes) {
        List<String> codes = missing.stream()
                .map(code -> code.substring(code.lastIndexOf('=') + 1))
                .toList();
        List<GridRow> sample = grid.sample();
        for (GridRow row : sample.subList(0, LabelRows.count(sample, new MissingCodes(codes)))) {
            notes.add("Skipped line " + row.line() + " of " + grid.name() + ": it holds labels or units ("
                    + Labels.list(
                            row.texts().stream().filter(text -> !text.isBlank()).toList(), 3)
                    + "), not a patient's values.");
            grid.next();
        }
    }

    /** Columns that are not in use also show which decimal mark the file has. */
    private static MarkEvidence sampleEvidence(Grid grid) {
        MarkEvidence evidence = new MarkEvidence();
        NumberScanner scanner = new NumberScanner();
        for (GridRow row : grid.sample()) {
            for (int cell = 0; cell < row.size(); cell++) {
                Shape shape = scanner.plain(row.chars(), row.start(cell), row.end(cell));
                evidence.add(shape, row, cell);
            }
        }
        return evidence;
    }

    /** A row's identifier, as the file shows it. */
    String id(GridRow row) {
        String label = idCell < row.size() ? idLabels.get(row.storedNumber(idCell)) : null;
        return Labels.trim(label == null ? row.text(idCell) : label);
    }

    /** The user's missing codes, less those that are tied to a column that was not selected. */
    List<String> missingCodes() {
        return missing.stream()
                .filter(code -> selected.stream()
                        .anyMatch(name ->
                                !MissingCodes.select(List.of(code), name, names).isEmpty()))
                .toList();
    }

    int size() {
        return size;
    }

    void add(GridRow row) {
        if (size == lines.length) {
            lines = Arrays.copyOf(lines, 2 * size);
        }
        lines[size++] = (int) row.line();
        for (ColumnBuffer column : columns) {
            column.add(row);
        }
        for (WatchedColumn column : watched) {
            column.add(row);
        }
    }

    /** The rows added since the last call. */
    Table drain() {
        Table.Builder table = Table.builder().source(grid.name(), Arrays.copyOf(lines, size));
        columns.forEach(column -> column.drainTo(table, options.decimal()));
        watched.forEach(column -> column.drainTo(table, size));
        size = 0;
        return table.build();
    }
}
