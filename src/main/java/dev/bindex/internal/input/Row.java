package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One row's cells in a buffer that is used again for the next, so that reading makes no String for a cell. */
final class Row {
    private final String file;
    private char[] chars = new char[256];
    private int[] ends = new int[16];
    private double[] numbers = new double[16];
    private int size;
    private long line;
    private boolean firstQuoted;

    Row(String file) {
        this.file = file;
    }

    void begin(long newLine) {
        if (newLine > Limits.LINES) {
            throw Limits.exceeded(file, newLine, Limits.LINES, "line", "Split the file, or take a sample.");
        }
        line = newLine;
        size = 0;
        firstQuoted = false;
    }

    void add(char[] source, int offset, int length, boolean quoted) {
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

    void add(String text) {
        add(text.toCharArray(), 0, text.length(), false);
    }

    /** Adds a spreadsheet's number, which has no decimal mark to misread. */
    void add(double number) {
        add(chars, 0, 0, false);
        numbers[size - 1] = number;
    }

    private void checkRoom(int used, int length) {
        if (length > Limits.CELL_CHARACTERS) {
            throw cellTooLong();
        }
        if (size == Limits.COLUMNS) {
            throw Limits.exceeded(file, line, Limits.COLUMNS, "column", "Save only the columns in use.");
        }
        if (used + length > Limits.ROW_CHARACTERS) {
            throw Limits.exceeded(file, line, Limits.ROW_CHARACTERS, "character", "Save only the columns in use.");
        }
    }

    RuntimeException cellTooLong() {
        return Limits.exceeded(
                file, line, Limits.CELL_CHARACTERS, "character", "A cell is too long, or a quote is not closed.");
    }

    long line() {
        return line;
    }

    int size() {
        return size;
    }

    boolean isFirstQuoted() {
        return firstQuoted;
    }

    char[] chars() {
        return chars;
    }

    int start(int cell) {
        return cell == 0 ? 0 : ends[cell - 1];
    }

    int end(int cell) {
        return ends[cell];
    }

    /** The cell's value if a spreadsheet stored it as a number, or else NaN. */
    double storedNumber(int cell) {
        return numbers[cell];
    }

    /** The cell as written, with its padding; empty past the row's end. */
    String text(int cell) {
        if (cell >= size) {
            return "";
        }
        return Double.isNaN(numbers[cell])
                ? new String(chars, start(cell), end(cell) - start(cell))
                : Labels.of(numbers[cell]);
    }

    List<String> texts() {
        return IntStream.range(0, size).mapToObj(this::text).toList();
    }

    boolean isBlank(int cell) {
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
    int filled() {
        int filled = size;
        while (filled > 0 && isBlank(filled - 1)) {
            filled--;
        }
        return filled;
    }

    Row copy() {
        Row copy = new Row(file);
        copy.chars = Arrays.copyOf(chars, start(size));
        copy.ends = ends.clone();
        copy.numbers = numbers.clone();
        copy.size = size;
        copy.line = line;
        copy.firstQuoted = firstQuoted;
        return copy;
    }
}
