package dev.bindex.internal.kernel;

/**
 * A {@link RowMatrix} in 16 bits, for the surrogate, which reads it many times in a sweep and need not be exact. Each column
 * of a chunk is an array of ints, whose upper halves hold the first half of the padded rows, and whose lower halves the
 * rest. A whole int stands for its upper value, having been rounded with the lower one in place.
 */
public final class CoarseMatrix {
    /** One less than the greatest short, which leaves room for that rounding. */
    private static final int STEPS = Short.MAX_VALUE - 1;

    private static final int STEP = 1 << Short.SIZE;

    private final int[][][] chunks;

    /** For each column, the value of an int that is 1. */
    private final double[] unit;

    CoarseMatrix(RowMatrix source) {
        int columns = source.columns();
        unit = new double[columns];
        for (int chunk = 0; chunk < source.chunks(); chunk++) {
            double[] values = source.chunk(chunk);
            for (int block = 0; block < RowMatrix.padded(source.rowsIn(chunk)) * columns; block += RowMatrix.BLOCK) {
                int j = block / RowMatrix.BLOCK % columns;
                unit[j] = Math.max(unit[j], largest(values, block) / STEPS / STEP);
            }
        }
        chunks = new int[source.chunks()][columns][];
        for (int chunk = 0; chunk < chunks.length; chunk++) {
            for (int j = 0; j < columns; j++) {
                chunks[chunk][j] = pack(source.chunk(chunk), j, RowMatrix.padded(source.rowsIn(chunk)) / 2);
            }
        }
    }

    private static double largest(double[] values, int block) {
        double largest = 0;
        for (int i = block; i < block + RowMatrix.BLOCK; i++) {
            largest = Math.abs(values[i]) > largest ? Math.abs(values[i]) : largest;
        }
        return largest;
    }

    private int[] pack(double[] values, int column, int half) {
        double steps = unit[column] == 0 ? 0 : 1 / (unit[column] * STEP);
        int[] packed = new int[half];
        for (int i = 0; i < half; i++) {
            int lower = (int) Math.rint(steps * values[RowMatrix.position(half + i, column, unit.length)]);
            double upper = steps * values[RowMatrix.position(i, column, unit.length)];
            packed[i] = (int) Math.rint(upper - lower * (1.0 / STEP)) * STEP + lower;
        }
        return packed;
    }

    /** The chunk's own arrays, column by column. */
    public int[][] chunk(int chunk) {
        return chunks[chunk];
    }

    /** What turns a column's ints into its values. */
    public double unit(int column) {
        return unit[column];
    }

    /** The variance that rounding adds to a column. */
    public double roundingVariance(int column) {
        return unit[column] * STEP * unit[column] * STEP / 12;
    }
}
