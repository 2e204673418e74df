package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The wanted columns of a grid, filled a row at a time. No other column is kept. */
final class ColumnSelection {
    private final Grid grid;
    private final ReadOptions options;
    private final Names names;
    private final List<String> selected;
    private final List<ColumnBuffer> columns = new ArrayList<>();
    private int[] lines = new int[1024];
    private int size;

    ColumnSelection(Grid grid, Wanted wanted, ReadOptions options, List<String> notes) {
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

        MarkEvidence evidence = sampleEvidence(grid);
        List<String> respelt = new ArrayList<>();
        chosen.forEach((cell, name) -> {
            List<String> codes = MissingCodes.select(options.missing(), name, names);
            columns.add(new ColumnBuffer(grid, Labels.trim(name), cell, new MissingCodes(codes), evidence));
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

    /** Columns that are not in use also show which decimal mark the file has. */
    private static MarkEvidence sampleEvidence(Grid grid) {
        MarkEvidence evidence = new MarkEvidence();
        NumberScanner scanner = new NumberScanner();
        for (Row row : grid.sample()) {
            for (int cell = 0; cell < row.size(); cell++) {
                Shape shape = scanner.plain(row.chars(), row.start(cell), row.end(cell));
                evidence.add(shape, row, cell);
            }
        }
        return evidence;
    }

    /** The position of a column in each row. */
    int cell(String name) {
        return names.require(name);
    }

    /** The user's missing codes, less those that are tied to a column that was not selected. */
    List<String> missingCodes() {
        return options.missing().stream()
                .filter(code -> selected.stream()
                        .anyMatch(name ->
                                !MissingCodes.select(List.of(code), name, names).isEmpty()))
                .toList();
    }

    int size() {
        return size;
    }

    void add(Row row) {
        if (size == lines.length) {
            lines = Arrays.copyOf(lines, 2 * size);
        }
        lines[size++] = (int) row.line();
        for (ColumnBuffer column : columns) {
            column.add(row);
        }
    }

    /** The rows added since the last call. */
    Table drain() {
        Table.Builder table = Table.builder().source(grid.name(), Arrays.copyOf(lines, size));
        columns.forEach(column -> column.drainTo(table, options.decimal()));
        size = 0;
        return table.build();
    }
}
