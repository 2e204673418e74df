package dev.bindex.internal.input;

import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A column that is not in use but may be an identifier. It keeps a 4-byte hash of each cell, which is enough to see
 * repeats, and no cell of it can be at fault.
 */
final class WatchedColumn {
    private static final int MISSING = 0;
    private static final int LONGEST_MISSING = 6;

    private final int cell;
    private final String name;
    private final boolean named;
    private final NumberScanner scanner = new NumberScanner();
    private int[] hashes = new int[0];
    private int size;
    private boolean isMeasurement;

    WatchedColumn(String name, int cell) {
        this.name = name;
        this.cell = cell;
        named = ColumnHint.of(name) != ColumnHint.NONE;
    }

    void add(GridRow row) {
        if (isMeasurement) {
            return;
        }
        if (size == hashes.length) {
            hashes = Arrays.copyOf(hashes, size + Math.max(1024, size / 4));
        }
        hashes[size++] = row.isBlank(cell) ? MISSING : hash(row);
        if (isMeasurement) {
            hashes = new int[0];
        }
    }

    /** Hands over the hashes as numbers, if they can show anything, and lets go of them. */
    void drainTo(Table.Builder table) {
        if (!isMeasurement && groupsRows()) {
            double[] numbers = new double[size];
            Arrays.setAll(numbers, row -> hashes[row] == MISSING ? Double.NaN : hashes[row]);
            table.numbers(name, numbers);
        }
        hashes = new int[0];
        size = 0;
    }

    /** Whether it has several values, and repeats them more than twice as often as hashes collide. */
    private boolean groupsRows() {
        int[] sorted = Arrays.copyOf(hashes, size);
        Arrays.sort(sorted);
        long repeats =
                IntStream.range(1, size).filter(i -> sorted[i] == sorted[i - 1]).count();
        return repeats > (((long) size * size) >> Integer.SIZE) && repeats < size - 1;
    }

    private int hash(GridRow row) {
        double number = row.storedNumber(cell);
        if (Double.isNaN(number)
                && scanner.plain(row.chars(), row.start(cell), row.end(cell)) != NumberScanner.Shape.TEXT) {
            number = scanner.value();
        }
        long bits = Double.doubleToLongBits(number + 1);
        if (Double.isNaN(number)) {
            String key = Labels.key(row.text(cell));
            if (key.length() <= LONGEST_MISSING && Labels.isMissing(key)) {
                return MISSING;
            }
            for (int i = 0; i < key.length(); i++) {
                bits = Partition.scramble(bits + key.charAt(i));
            }
        } else {
            isMeasurement = !named && number != Math.rint(number);
        }
        return (int) Partition.scramble(bits);
    }
}
