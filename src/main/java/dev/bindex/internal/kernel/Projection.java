package dev.bindex.internal.kernel;

/**
 * The coefficients of a projection in single precision, without their zeros, so that a sparse direction costs only the
 * columns that it uses. Zeros fill up the last group. Allocates nothing once built.
 */
public final class Projection {
    /** The columns that a kernel takes in one pass over the rows. Their coefficients stay in AVX2's registers. */
    static final int GROUP = 5;

    final int[] column;
    final float[] value;
    /** The columns whose coefficients are not 0. */
    int used;

    public Projection(int columns) {
        column = new int[inWholeGroups(Math.max(1, columns))];
        value = new float[column.length];
    }

    static int inWholeGroups(int columns) {
        return (columns + GROUP - 1) / GROUP * GROUP;
    }

    /** Takes a multiple of the first few values. */
    public void set(double factor, double[] values, int columns) {
        int count = 0;
        for (int j = 0; j < columns; j++) {
            column[count] = j;
            value[count] = (float) (factor * values[j]);
            count += values[j] == 0 ? 0 : 1;
        }
        used = count;
        for (int k = count; k < inWholeGroups(Math.max(1, count)); k++) {
            column[k] = column[0];
            value[k] = 0;
        }
    }
}
