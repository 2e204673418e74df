package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Projection.GROUP;

import java.util.Arrays;

/** A {@link RowMatrix} in single precision, with an array for each column of each {@link Strip}. Its products need the Vector API. */
public final class SingleMatrix {
    private final int columns;
    private final float[][][] strips;

    private final ThreadLocal<Widened> widened;

    /** The chunk that a thread last asked for in double precision. */
    private static final class Widened {
        final double[] values;
        int chunk = -1;

        Widened(int columns) {
            values = new double[RowMatrix.CHUNK * columns];
        }
    }

    @SuppressWarnings("ThreadLocalUsage") // A scratch array that all matrices shared would be overwritten.
    SingleMatrix(RowMatrix shape, RowMatrix.Entries source) {
        columns = shape.columns();
        widened = ThreadLocal.withInitial(() -> new Widened(shape.columns()));
        strips = new float[Strip.count(shape)][][];
        for (int strip = 0; strip < strips.length; strip++) {
            int rows = Strip.rowsIn(shape, strip);
            strips[strip] = new float[columns][RowMatrix.padded(rows)];
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < rows; i++) {
                    strips[strip][j][i] = (float) source.get(strip * Strip.ROWS + i, j);
                }
            }
        }
    }

    double get(int row, int column) {
        return strips[row / Strip.ROWS][column][row % Strip.ROWS];
    }

    /** A chunk as a {@link RowMatrix} lays it out, in the calling thread's scratch array. */
    double[] widen(int chunk) {
        Widened last = widened.get();
        if (last.chunk != chunk) {
            last.chunk = chunk;
            for (int strip = chunk * Strip.PER_CHUNK;
                    strip < Math.min(strips.length, (chunk + 1) * Strip.PER_CHUNK);
                    strip++) {
                for (int j = 0; j < columns; j++) {
                    widen(strips[strip][j], last.values, RowMatrix.position(Strip.start(strip), j, columns));
                }
            }
        }
        return last.values;
    }

    private void widen(float[] column, double[] chunk, int start) {
        if (Kernels.best().isVector()) {
            VectorPrecision.widenColumn(column, columns, chunk, start);
            return;
        }
        for (int i = 0; i < column.length; i++) {
            chunk[start + RowMatrix.position(i, 0, columns)] = column[i];
        }
    }

    /** out = X coefficients + shift, over whole blocks. */
    public void times(int strip, Projection coefficients, float shift, int rows, float[] out) {
        if (coefficients.used == 0) {
            Arrays.fill(out, 0, rows, shift);
        }
        for (int k = 0; k < coefficients.used; k += GROUP) {
            // The shift comes last, since it may be far larger than the products.
            float added = k + GROUP < coefficients.used ? 0 : shift;
            VectorColumns.project(strips[strip], coefficients, k, k == 0 ? Strip.zeros() : out, added, rows, out);
        }
    }

    /** Zeros, in which {@link #addTransposeTimes} sums lane by lane. */
    public float[] newSums() {
        return new float[Projection.inWholeGroups(columns) * Lanes.FLOAT_WIDTH];
    }

    public void addTransposeTimes(int strip, float[] values, int rows, float[] sums) {
        for (int j = 0; j < columns; j += GROUP) {
            VectorColumns.addProducts(strips[strip], j, values, rows, sums, j * Lanes.FLOAT_WIDTH);
        }
    }

    /** Writes X'values over the strips that were added, and clears the sums. */
    public void drain(float[] sums, double[] out) {
        for (int j = 0; j < columns; j++) {
            out[j] = Lanes.sum(sums, j);
        }
        Arrays.fill(sums, 0);
    }
}
