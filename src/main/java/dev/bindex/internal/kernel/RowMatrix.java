package dev.bindex.internal.kernel;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A tall matrix laid out for the kernels. Rows come in chunks, the unit of work for a thread. Within a chunk, each
 * block of rows stores one column after another, so a projection reads memory once and in order. Padding is zero.
 */
public final class RowMatrix {
    public static final int BLOCK = 64;
    public static final int CHUNK = 2048;

    /**
     * From this many rows, {@link #compact} keeps only single precision. Rounding the covariates moves a log acceptance ratio by
     * about 2e-8 over a row's noise sd. With so many rows, the prior on a variance and the limit on counts keep that sd above 1e-4.
     */
    static final int LEAST_COMPACT_ROWS = 1 << 18;

    /** Supplies the matrix's elements. */
    @FunctionalInterface
    public interface Entries {
        double get(int row, int column);
    }

    private final int rows;
    private final int columns;
    private final int[] chunkRows;

    /** Empty if the matrix has only its {@link #singles}. */
    private final double[][] chunks;

    private @Nullable SingleMatrix singles;
    private @Nullable CoarseMatrix coarse;

    private RowMatrix(int[] chunkRows, int columns, int storedChunks) {
        this.rows = Arrays.stream(chunkRows).sum();
        this.chunkRows = chunkRows;
        this.columns = columns;
        this.chunks = new double[storedChunks][];
    }

    /** The sizes of the chunks that hold so many rows. */
    public static int[] chunkSizes(int rows) {
        int[] sizes = new int[chunkCount(rows)];
        Arrays.setAll(sizes, chunk -> Math.min(CHUNK, rows - chunk * CHUNK));
        return sizes;
    }

    /** As {@link #of}, but a very tall matrix is rounded to single precision, which its sweeps read in any case. */
    public static RowMatrix compact(int rows, int columns, Entries source) {
        if (rows < LEAST_COMPACT_ROWS) {
            return of(rows, columns, source);
        }
        RowMatrix matrix = new RowMatrix(chunkSizes(rows), columns, 0);
        matrix.singles = new SingleMatrix(matrix, source);
        return matrix;
    }

    public static RowMatrix of(int rows, int columns, Entries source) {
        return of(chunkSizes(rows), columns, source);
    }

    /** With chunks of these sizes. Rows are still numbered as if every chunk were full, so some numbers are skipped. */
    public static RowMatrix of(int[] chunkRows, int columns, Entries source) {
        RowMatrix matrix = new RowMatrix(chunkRows.clone(), columns, chunkRows.length);
        for (int chunk = 0; chunk < matrix.chunks.length; chunk++) {
            int count = matrix.rowsIn(chunk);
            double[] values = new double[padded(count) * columns];
            for (int column = 0; column < columns; column++) {
                for (int row = 0; row < count; row++) {
                    values[position(row, column, columns)] = source.get(chunk * CHUNK + row, column);
                }
            }
            matrix.chunks[chunk] = values;
        }
        return matrix;
    }

    /** Where an element sits in its chunk. */
    public static int position(int row, int column, int columns) {
        return (row & -BLOCK) * columns + column * BLOCK + (row & (BLOCK - 1));
    }

    /** A row count rounded up to whole blocks. */
    public static int padded(int rows) {
        return (rows + BLOCK - 1) & -BLOCK;
    }

    public static int chunkCount(int rows) {
        return (rows + CHUNK - 1) / CHUNK;
    }

    /** A zero vector with this matrix's rows, chunked and padded alike. */
    public double[][] newVector() {
        double[][] vector = new double[chunks()][];
        for (int chunk = 0; chunk < vector.length; chunk++) {
            vector[chunk] = new double[padded(rowsIn(chunk))];
        }
        return vector;
    }

    /** The matrix in single precision. It is made on first use, and every chain and term then shares it. */
    public synchronized SingleMatrix singles() {
        if (singles == null) {
            singles = new SingleMatrix(this, this::get);
        }
        return singles;
    }

    /** Likewise, in 16 bits. */
    public synchronized CoarseMatrix coarse() {
        if (coarse == null) {
            coarse = new CoarseMatrix(this);
        }
        return coarse;
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public int chunks() {
        return chunkRows.length;
    }

    public int rowsIn(int chunk) {
        return chunkRows[chunk];
    }

    /** The chunk's own array, not a copy. That of a compact matrix is good only until the thread asks for another. */
    public double[] chunk(int chunk) {
        return chunks.length > 0
                ? chunks[chunk]
                : Objects.requireNonNull(singles).widen(chunk);
    }

    public double get(int row, int column) {
        return chunks.length > 0
                ? chunks[row / CHUNK][position(row % CHUNK, column, columns)]
                : Objects.requireNonNull(singles).get(row, column);
    }

    /** As {@link #newVector}, with each row's value. */
    public double[][] vectorOf(IntToDoubleFunction value) {
        double[][] vector = newVector();
        for (int chunk = 0; chunk < vector.length; chunk++) {
            for (int i = 0; i < chunkRows[chunk]; i++) {
                vector[chunk][i] = value.applyAsDouble(chunk * CHUNK + i);
            }
        }
        return vector;
    }
}
