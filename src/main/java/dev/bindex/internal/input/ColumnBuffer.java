package dev.bindex.internal.input;

import dev.bindex.internal.encoding.CellOrigin;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.internal.input.ReadOptions.DecimalMark;
import dev.bindex.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects one column at 8 bytes a row: a number, or the position of a label among those seen. */
final class ColumnBuffer {
    private static final int MISSING = -1;

    private final Grid grid;
    private final String name;
    private final int cell;
    private final MissingCodes missing;
    private final MarkEvidence fileEvidence;
    private final MarkEvidence evidence = new MarkEvidence();
    private final NumberScanner scanner = new NumberScanner();
    private final Map<String, Integer> codes = new HashMap<>();
    private final List<String> labels = new ArrayList<>();
    private final BitSet isLabel = new BitSet();
    private final BitSet doubtfulPoint = new BitSet();
    private final BitSet doubtfulComma = new BitSet();
    private double[] values = new double[0];
    private int size;

    ColumnBuffer(Grid grid, String name, int cell, MissingCodes missing, MarkEvidence fileEvidence) {
        this.grid = grid;
        this.name = name;
        this.cell = cell;
        this.missing = missing;
        this.fileEvidence = fileEvidence;
    }

    void add(Row row) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + Math.max(1024, size / 4));
        }
        values[size] = read(row);
        size++;
    }

    private double read(Row row) {
        if (cell >= row.size()) {
            return Double.NaN;
        }
        if (row.start(cell) == row.end(cell)) {
            return row.storedNumber(cell);
        }
        Shape shape = scanner.plain(row.chars(), row.start(cell), row.end(cell));
        if (shape == Shape.TEXT) {
            String text = row.text(cell);
            Integer code = codes.get(text);
            shape = code == null ? scanner.grouped(text) : Shape.TEXT;
            if (shape == Shape.TEXT) {
                return label(code == null ? learn(text, row) : code);
            }
        }
        if (evidence.add(shape, row, cell)) {
            fileEvidence.add(shape, row, cell);
        }
        if (shape == Shape.DOUBTFUL_POINT || shape == Shape.DOUBTFUL_COMMA) {
            (shape == Shape.DOUBTFUL_POINT ? doubtfulPoint : doubtfulComma).set(size);
        }
        return scanner.value();
    }

    private double label(int code) {
        if (code == MISSING) {
            return Double.NaN;
        }
        isLabel.set(size);
        return code;
    }

    private int learn(String text, Row row) {
        if (codes.size() == Limits.SPELLINGS) {
            throw CellOrigin.cellError(
                    grid.name(),
                    row.line(),
                    name,
                    "there are more than "
                            + Labels.count(Limits.SPELLINGS, "different label") + ", such as " + Labels.quote(text)
                            + ", which is past the limit. Leave out an identifier, and write measurements as plain numbers.");
        }
        int code = Labels.isMissing(text) || missing.contains(text) ? MISSING : labels.size();
        if (code != MISSING) {
            labels.add(text);
        }
        codes.put(text, code);
        return code;
    }

    /** Hands the cells to a table and lets go of them, so that only one column is ever held twice. */
    void drainTo(Table.Builder table, @Nullable DecimalMark given) {
        evidence.requireOneMark(grid.name(), name, given);
        settle(Shape.DOUBTFUL_POINT, doubtfulPoint, given);
        settle(Shape.DOUBTFUL_COMMA, doubtfulComma, given);
        for (int i = 0; i < size; i++) {
            if (missing.contains(values[i]) && !isLabel.get(i)) {
                values[i] = Double.NaN;
            }
        }
        if (labels.isEmpty()) {
            table.numbers(name, Arrays.copyOf(values, size));
        } else {
            @Nullable String[] cells = new String[size];
            for (int i = 0; i < size; i++) {
                cells[i] = isLabel.get(i)
                        ? labels.get((int) values[i])
                        : Double.isNaN(values[i]) ? null : Labels.of(values[i]);
            }
            table.text(name, cells);
        }
        values = new double[0];
        size = 0;
        codes.clear();
        labels.clear();
        isLabel.clear();
    }

    private void settle(Shape shape, BitSet rows, @Nullable DecimalMark given) {
        if (evidence.meansThousands(shape, fileEvidence, grid, name, given)) {
            rows.stream().forEach(i -> values[i] = Math.rint(1000 * values[i]));
        }
        rows.clear();
    }
}
