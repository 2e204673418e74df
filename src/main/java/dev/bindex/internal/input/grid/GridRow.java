package dev.bindex.internal.input.grid;

import dev.bindex.internal.encoding.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One row's cells in a buffer that is used again for the next, so that reading makes no String for a cell. */
public final class GridRow {
    private final String file;
    private char[] chars = new char[256];
    private int[] ends = new int[16];
    private double[] numbers = new double[16];
    private int size;
    private long line;
    private boolean firstQuoted;

    public GridRow(String file) {
        this.file = file;
    }

    public void begin(long newLine) {
        if (newLine > FileLimits.LINES) {
            throw FileLimits.exceeded(file, newLine, FileLimits.LINES, "line", "Split the file, or take a sample.");
        }
        line = newLine;
        size = 0;
        firstQuoted = false;
    }

    public void add(char[] source, int offset, int length, boolean quoted) {
        int from = start(size);
        checkRoom(from, length);
        if (from + length > chars.length) {
            chars = Arrays.copyOf(chars, 2 * (from + length));
        }
        if (size == ends.length) {
            ends = Arrays.copyOf(ends, 2 * size);
            numbers = Arrays.copyOf(numbers, 2 * size);
        }
        System.arraycopy(source, offset, chars, from, length);
        firstQuoted |= quoted && size == 0;
        numbers[size] = Double.NaN;
        ends[size++] = from + length;
    }

    public void add(String text) {
        add(text.toCharArray(), 0, text.length(), false);
    }

    public void addBlank() {
        add(chars, 0, 0, false);
    }

    /** Adds a value that the file marks as missing. Unlike a blank, it can never be taken for a label. */
    public void addMissing() {
        add(Labels.MARKED_MISSING);
    }

    /** Adds a cell of another row. */
    public void add(GridRow other, int cell) {
        if (cell >= other.size) {
            addBlank();
            return;
        }
        add(other.chars, other.start(cell), other.end(cell) - other.start(cell), false);
        numbers[size - 1] = other.numbers[cell];
    }

    /** Adds a stored number, which has no decimal mark to misread. NaN is a blank. */
    public void add(double number) {
        addBlank();
        numbers[size - 1] = number;
    }

    private void checkRoom(int used, int length) {
        if (length > FileLimits.CELL_CHARACTERS) {
            throw cellTooLong();
        }
        if (size == FileLimits.COLUMNS) {
            throw FileLimits.exceeded(file, line, FileLimits.COLUMNS, "column", "Save only the columns in use.");
        }
        if (used + length > FileLimits.ROW_CHARACTERS) {
            throw FileLimits.exceeded(
                    file, line, FileLimits.ROW_CHARACTERS, "character", "Save only the columns in use.");
        }
    }

    public RuntimeException cellTooLong() {
        return FileLimits.exceeded(
                file, line, FileLimits.CELL_CHARACTERS, "character", "A cell is too long, or a quote is not closed.");
    }

    public long line() {
        return line;
    }

    public int size() {
        return size;
    }

    public boolean isFirstQuoted() {
        return firstQuoted;
    }

    public char[] chars() {
        return chars;
    }

    public int start(int cell) {
        return cell == 0 ? 0 : ends[cell - 1];
    }

    public int end(int cell) {
        return ends[cell];
    }

    /** The cell's value if the file stored it as a number, or else NaN. */
    public double storedNumber(int cell) {
        return numbers[cell];
    }

    /** The cell as written, with its padding; empty past the row's end. */
    public String text(int cell) {
        if (cell >= size) {
            return "";
        }
        return Double.isNaN(numbers[cell])
                ? new String(chars, start(cell), end(cell) - start(cell))
                : Labels.of(numbers[cell]);
    }

    public List<String> texts() {
        return IntStream.range(0, size).mapToObj(this::text).toList();
    }

    public boolean isBlank(int cell) {
        if (cell >= size) {
            return true;
        }
        for (int i = start(cell); i < end(cell); i++) {
            if (!Labels.isPadding(chars[i])) {
                return false;
            }
        }
        return Double.isNaN(numbers[cell]);
    }

    /** The number of cells up to the last that is not blank. */
    public int filled() {
        int filled = size;
        while (filled > 0 && isBlank(filled - 1)) {
            filled--;
        }
        return filled;
    }

    public GridRow copy() {
        GridRow copy = new GridRow(file);
        copy.chars = Arrays.copyOf(chars, start(size));
        copy.ends = ends.clone();
        copy.numbers = numbers.clone();
        copy.size = size;
        copy.line = line;
        copy.firstQuoted = firstQuoted;
        return copy;
    }
}
