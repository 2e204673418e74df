package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Projection.GROUP;

import java.util.Arrays;

/** A {@link RowMatrix} in single precision, with an array for each column of each {@link Strip}. Its products need the Vector API. */
public final class SingleMatrix {
    private final int columns;
    private final float[][][] strips;

    SingleMatrix(RowMatrix source) {
        columns = source.columns();
        strips = new float[Strip.count(source)][][];
        for (int strip = 0; strip < strips.length; strip++) {
            double[] chunk = source.chunk(Strip.chunkOf(strip));
            int start = Strip.start(strip);
            strips[strip] = new float[columns][RowMatrix.padded(Strip.rowsIn(source, strip))];
            for (int j = 0; j < columns; j++) {
                float[] column = strips[strip][j];
                for (int i = 0; i < column.length; i++) {
                    column[i] = (float) chunk[RowMatrix.position(start + i, j, columns)];
                }
            }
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
            VectorColumns.project(strips[strip], coefficients, k, k == 0 ? Strip.ZEROS : out, added, rows, out);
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
