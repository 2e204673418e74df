package dev.bindex.internal.input;

import dev.bindex.internal.encoding.CellOrigin;
import dev.bindex.internal.encoding.Codebook;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.internal.input.ReadOptions.DecimalMark;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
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

    private final Grid grid;
    private final String name;
    private final int cell;
    private final MissingCodes missing;
    private final boolean keepsGaps;
    private final Map<Double, String> valueLabels;
    private final Map<String, String> textLabels;
    private final MarkEvidence fileEvidence;
    private final MarkEvidence evidence = new MarkEvidence();
    private final NumberScanner scanner = new NumberScanner();
    private final Map<String, Integer> codes = new HashMap<>();
    private final List<String> labels = new ArrayList<>();
    private final BitSet isLabel = new BitSet();
    private final BitSet doubtfulPoint = new BitSet();
    private final BitSet doubtfulComma = new BitSet();
    /** By row, the identifiers whose numbers would be written back differently; null for any other column. */
    private @Nullable Map<Integer, String> spellings;

    private double[] values = new double[0];
    private int size;
    private boolean hasWords;

    /** With {@code keepsGaps}, some way of writing a missing value is a label here, so each must reach the table as written. */
    ColumnBuffer(Grid grid, String name, int cell, List<String> missing, boolean keepsGaps, MarkEvidence fileEvidence) {
        this.keepsGaps = keepsGaps;
        valueLabels = grid.valueLabels(cell);
        textLabels = grid.textLabels(cell);
        this.grid = grid;
        this.name = name;
        this.cell = cell;
        this.missing = new MissingCodes(Codebook.ofTexts(textLabels).withStoredLabels(missing));
        this.fileEvidence = fileEvidence;
    }

    /** If this is one of these columns of identifiers, its numbers reach the table as they were written. */
    void keepSpellingsIfAmong(Names identifiers) {
        spellings = identifiers.contains(name) ? new HashMap<>() : null;
    }

    void add(GridRow row) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + Math.max(1024, size / 4));
        }
        values[size] = read(row);
        size++;
    }

    private double read(GridRow row) {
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
        if (spellings != null) {
            String text = Labels.trim(row.text(cell)).replace(',', '.');
            if (!text.equals(Labels.of(scanner.value())) && Labels.number(text) == scanner.value()) {
                spellings.put(size, text);
            }
        }
        return scanner.value();
    }

    private double label(int code) {

        isLabel.set(size);
        return code;
    }

    private int learn(String text, GridRow row) {
        if (codes.size() == FileLimits.SPELLINGS) {
            throw CellOrigin.cellError(
                    grid.name(),
                    row.line(),
                    name,
                    "there are more than "
                            + Labels.count(FileLimits.SPELLINGS, "different label") + ", such as " + Labels.quote(text)
                            + ", which is past the limit. Leave out an identifier, and write measurements as plain numbers.");
        }
        int code = labels.size();
        labels.add(missing.contains(text) ? Labels.MARKED_MISSING : text);
        hasWords |= !Labels.isMissing(labels.get(code));
        codes.put(text, code);
        return code;
    }

    /** Hands the cells to a table and lets go of them, so that only one column is ever held twice. */
    void drainTo(Table.Builder table, @Nullable DecimalMark given) {
        evidence.requireOneMark(grid.name(), name, given);
        settle(Shape.DOUBTFUL_POINT, doubtfulPoint, given);
        settle(Shape.DOUBTFUL_COMMA, doubtfulComma, given);
        table.label(name, grid.variableLabel(cell));
        if (hasWords
                || !textLabels.isEmpty()
                || (spellings != null && !spellings.isEmpty())
                || (keepsGaps && valueLabels.isEmpty())) {
            table.text(name, texts(), textLabels);
        } else {
            table.coded(name, numbers(), valueLabels);
        }
        hasWords = false;
        values = new double[0];
        size = 0;
        codes.clear();
        labels.clear();
        isLabel.clear();
        spellings = spellings == null ? null : new HashMap<>();
    }

    private double[] numbers() {
        double[] numbers = new double[size];
        Arrays.setAll(numbers, i -> isLabel.get(i) || isMissingCode(values[i]) ? Double.NaN : values[i]);
        return numbers;
    }

    private @Nullable String[] texts() {
        @Nullable String[] cells = new String[size];
        for (int i = 0; i < size; i++) {
            if (isLabel.get(i)) {
                cells[i] = labels.get((int) values[i]);
            } else if (!Double.isNaN(values[i])) {
                cells[i] = isMissingCode(values[i]) ? Labels.MARKED_MISSING : spelling(i);
            }
        }
        return cells;
    }

    /** A mark that turned out to part thousands has changed the number, whose first spelling no longer serves. */
    private String spelling(int row) {
        String text = spellings == null ? null : spellings.get(row);
        return text != null && Labels.number(text) == values[row] ? text : Labels.of(values[row]);
    }

    private boolean isMissingCode(double value) {
        return missing.contains(value)
                || (!valueLabels.isEmpty() && missing.contains(valueLabels.getOrDefault(value, "")));
    }

    private void settle(Shape shape, BitSet rows, @Nullable DecimalMark given) {
        if (evidence.meansThousands(shape, fileEvidence, grid, name, given)) {
            rows.stream().forEach(i -> values[i] = Math.rint(1000 * values[i]));
        }
        rows.clear();
    }
}
