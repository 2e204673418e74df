package dev.bindex.internal.input;

import dev.bindex.internal.encoding.ColumnHint;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column that is not in use but may be an identifier, a visit, a status or the strata of the randomisation. It keeps a 4-byte
 * hash of each cell's spelling, which is enough to see repeats, and no cell of it can be at fault.
 */
final class WatchedColumn {
    private static final int MISSING = 0;
    private static final int LONGEST_MISSING = 6;

    /** A column with no more values than this keeps their texts, so that a message can name one. */
    private static final int MOST_TEXTS = 32;

    /** Past this many rows, a column that only its order could show to be strata is kept only if it comes in runs. */
    private static final int ROWS_ON_TRIAL = 20_000;

    private static final int SHORTEST_RUN = 4;

    private final int cell;
    private final String name;
    private final boolean named;
    private final boolean mayIdentify;
    private final NumberScanner scanner = new NumberScanner();
    private final Map<Integer, String> texts = new HashMap<>();
    private int[] hashes = new int[0];

    /** The numbers themselves, for a column that may be each row's entry. */
    private final DoubleStream.@Nullable Builder times;

    private int size;
    private int changes;
    private boolean givenUp;

    WatchedColumn(String name, int cell, boolean mayIdentify) {
        this.name = name;
        this.cell = cell;
        this.mayIdentify = mayIdentify;
        times = ColumnHint.namesEntry(name) ? DoubleStream.builder() : null;
        named = ColumnHint.of(name) != ColumnHint.NONE || ColumnHint.namesStrata(name) || ColumnHint.namesStatus(name);
    }

    void add(GridRow row) {
        if (times != null) {
            times.add(row.isBlank(cell) ? Double.NaN : number(row));
            return;
        }
        if (givenUp) {
            return;
        }
        if (size == hashes.length) {
            hashes = Arrays.copyOf(hashes, size + Math.max(1024, size / 4));
        }
        int hash = row.isBlank(cell) ? MISSING : hash(row);
        if (hash != MISSING && texts.size() <= MOST_TEXTS && !texts.containsKey(hash)) {
            texts.put(hash, row.text(cell));
        }
        changes += size > 0 && hash != hashes[size - 1] ? 1 : 0;
        hashes[size++] = hash;
        givenUp |= !named && !mayIdentify && size > ROWS_ON_TRIAL && changes > size / SHORTEST_RUN;
        if (givenUp) {
            hashes = new int[0];
        }
    }

    /** Hands over the cells, or their hashes as numbers, if they can show anything, and lets go of them. */
    void drainTo(Table.Builder table, int rows) {
        if (times != null) {
            table.numbers(name, times.build().toArray());
        } else if (givenUp || !groupsRows()) {
            if (mayIdentify && ColumnHint.of(name) == ColumnHint.NONE) {
                // Blanks take no room, and keep a later column from being taken for one of the file's first.
                table.text(name, new String[rows]);
            }
        } else if (texts.size() <= MOST_TEXTS) {
            table.text(name, Arrays.stream(hashes, 0, size).mapToObj(texts::get).toArray(String[]::new));
        } else {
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

    private double number(GridRow row) {
        double stored = row.storedNumber(cell);
        return Double.isNaN(stored)
                        && scanner.plain(row.chars(), row.start(cell), row.end(cell)) != NumberScanner.Shape.TEXT
                ? scanner.value()
                : stored;
    }

    private int hash(GridRow row) {
        double number = row.storedNumber(cell);
        long bits = Double.doubleToLongBits(number + 1);
        if (Double.isNaN(number)
                && scanner.plain(row.chars(), row.start(cell), row.end(cell)) != NumberScanner.Shape.TEXT) {
            number = scanner.value();
            for (int i = row.start(cell); i < row.end(cell); i++) {
                bits = Labels.isPadding(row.chars()[i]) ? bits : Partition.scramble(bits + row.chars()[i]);
            }
        }
        if (Double.isNaN(number)) {
            String key = Labels.key(row.text(cell));
            if (key.length() <= LONGEST_MISSING && Labels.isMissing(key)) {
                return MISSING;
            }
            for (int i = 0; i < key.length(); i++) {
                bits = Partition.scramble(bits + key.charAt(i));
            }
        } else {
            // A column of fractions is a measurement, unless its name says otherwise.
            givenUp = !named && number != Math.rint(number);
        }
        return (int) Partition.scramble(bits);
    }
}
