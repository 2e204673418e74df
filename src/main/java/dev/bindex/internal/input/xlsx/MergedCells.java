package dev.bindex.internal.input.xlsx;

import dev.bindex.internal.input.grid.GridRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Carries the value of a merged block, which only its first cell holds, down the rows that the block spans. */
final class MergedCells {
    private record Block(CellRange range, GridRow value) {}

    private final String sheet;
    private final Map<Long, List<CellRange>> byFirstRow = new HashMap<>();
    private final TreeMap<Integer, Block> open = new TreeMap<>();
    private final GridRow filled;

    MergedCells(String sheet, List<CellRange> ranges) {
        this.sheet = sheet;
        filled = new GridRow(sheet);
        for (CellRange range : ranges) {
            byFirstRow
                    .computeIfAbsent((long) range.firstRow(), row -> new ArrayList<>(1))
                    .add(range);
        }
    }

    /** Takes each row in turn. The result is valid until the next call. */
    GridRow fill(GridRow row) {
        if (byFirstRow.isEmpty()) {
            return row;
        }
        open.values().removeIf(block -> block.range().lastRow() < row.line());
        for (CellRange range : byFirstRow.getOrDefault(row.line(), List.of())) {
            GridRow value = new GridRow(sheet);
            value.add(row, range.firstColumn());
            open.put(range.firstColumn(), new Block(range, value));
        }
        if (open.isEmpty()) {
            return row;
        }
        filled.begin(row.line());
        for (int cell = 0; cell < row.size() || cell <= open.lastKey(); cell++) {
            Block block = row.isBlank(cell) ? open.get(cell) : null;
            if (block == null) {
                filled.add(row, cell);
            } else {
                filled.add(block.value(), 0);
            }
        }
        return filled;
    }

    /** The last line of the blocks that reach the row last given, or 0 if none does. */
    long lastLine() {
        return open.values().stream()
                .mapToLong(block -> block.range().lastRow())
                .max()
                .orElse(0);
    }
}
