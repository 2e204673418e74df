package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;
import static dev.bindex.internal.kernel.Lanes.INT;
import static dev.bindex.internal.kernel.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * Products with the columns of a {@link CoarseMatrix}, {@link Projection#GROUP} at a time. The loops run over the rows,
 * which is twice as fast as a short inner loop over the columns. With more conversions in a method, C2 would box them.
 */
final class VectorCoarse {
    private VectorCoarse() {}

    /** out = base + the group's products. */
    static void project(int[][] columns, Projection coefficients, int first, float[] base, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        int[] x0 = columns[coefficients.column[first]];
        int[] x1 = columns[coefficients.column[first + 1]];
        int[] x2 = columns[coefficients.column[first + 2]];
        int[] x3 = columns[coefficients.column[first + 3]];
        int[] x4 = columns[coefficients.column[first + 4]];
        FloatVector b0 = FloatVector.broadcast(FLOATS, coefficients.value[first]);
        FloatVector b1 = FloatVector.broadcast(FLOATS, coefficients.value[first + 1]);
        FloatVector b2 = FloatVector.broadcast(FLOATS, coefficients.value[first + 2]);
        FloatVector b3 = FloatVector.broadcast(FLOATS, coefficients.value[first + 3]);
        FloatVector b4 = FloatVector.broadcast(FLOATS, coefficients.value[first + 4]);
        int half = rows / 2;
        for (int i = 0; i < half; i += FLOAT_WIDTH) {
            FloatVector upper = FloatVector.fromArray(FLOATS, base, i);
            FloatVector lower = FloatVector.fromArray(FLOATS, base, half + i);
            IntVector pair = INT.cast(IntVector.fromArray(INTS, x0, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b0, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b0, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x1, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b1, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b1, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x2, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b2, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b2, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x3, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b3, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b3, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x4, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b4, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b4, lower);
            FLOAT.cast(upper).intoArray(out, i);
            FLOAT.cast(lower).intoArray(out, half + i);
        }
    }

    /** The same for the last group, which goes on to the cells. It clamps with absolute values, for speed. */
    static void findCells(
            int[][] columns,
            Projection coefficients,
            int first,
            float[] base,
            float shift,
            int lastCell,
            int rows,
            float[] cell) {
        if (rows == 0) {
            return;
        }
        int[] x0 = columns[coefficients.column[first]];
        int[] x1 = columns[coefficients.column[first + 1]];
        int[] x2 = columns[coefficients.column[first + 2]];
        int[] x3 = columns[coefficients.column[first + 3]];
        int[] x4 = columns[coefficients.column[first + 4]];
        FloatVector b0 = FloatVector.broadcast(FLOATS, coefficients.value[first]);
        FloatVector b1 = FloatVector.broadcast(FLOATS, coefficients.value[first + 1]);
        FloatVector b2 = FloatVector.broadcast(FLOATS, coefficients.value[first + 2]);
        FloatVector b3 = FloatVector.broadcast(FLOATS, coefficients.value[first + 3]);
        FloatVector b4 = FloatVector.broadcast(FLOATS, coefficients.value[first + 4]);
        FloatVector start = FloatVector.broadcast(FLOATS, shift);
        FloatVector last = FloatVector.broadcast(FLOATS, (float) lastCell);
        FloatVector oneHalf = FloatVector.broadcast(FLOATS, 0.5f);
        FloatVector origin = FloatVector.broadcast(FLOATS, CellGrid.ORIGIN);
        int half = rows / 2;
        for (int i = 0; i < half; i += FLOAT_WIDTH) {
            FloatVector upper =
                    FLOAT.cast(FloatVector.fromArray(FLOATS, base, i)).add(start);
            FloatVector lower =
                    FLOAT.cast(FloatVector.fromArray(FLOATS, base, half + i)).add(start);
            IntVector pair = INT.cast(IntVector.fromArray(INTS, x0, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b0, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b0, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x1, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b1, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b1, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x2, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b2, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b2, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x3, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b3, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b3, lower);
            pair = INT.cast(IntVector.fromArray(INTS, x4, i));
            upper = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(b4, upper);
            lower = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(b4, lower);
            FLOAT.cast(upper.abs().sub(upper.sub(last).abs()).add(last).fma(oneHalf, origin))
                    .intoArray(cell, i);
            FLOAT.cast(lower.abs().sub(lower.sub(last).abs()).add(last).fma(oneHalf, origin))
                    .intoArray(cell, half + i);
        }
    }

    /** Writes a vector of sums for each column from the first on. Past the last column, that one stands in. */
    static void products(int[][] columns, int first, float[] values, int rows, float[] sums) {
        if (rows == 0) {
            return;
        }
        int[] x0 = columns[first];
        int[] x1 = columns[Math.min(first + 1, columns.length - 1)];
        int[] x2 = columns[Math.min(first + 2, columns.length - 1)];
        int[] x3 = columns[Math.min(first + 3, columns.length - 1)];
        int[] x4 = columns[Math.min(first + 4, columns.length - 1)];
        FloatVector sum0 = FloatVector.zero(FLOATS);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        FloatVector sum4 = sum0;
        int half = rows / 2;
        for (int i = 0; i < half; i += FLOAT_WIDTH) {
            FloatVector upper = FloatVector.fromArray(FLOATS, values, i);
            FloatVector lower = FloatVector.fromArray(FLOATS, values, half + i);
            IntVector pair = INT.cast(IntVector.fromArray(INTS, x0, i));
            sum0 = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(upper, sum0);
            sum0 = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(lower, sum0);
            pair = INT.cast(IntVector.fromArray(INTS, x1, i));
            sum1 = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(upper, sum1);
            sum1 = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(lower, sum1);
            pair = INT.cast(IntVector.fromArray(INTS, x2, i));
            sum2 = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(upper, sum2);
            sum2 = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(lower, sum2);
            pair = INT.cast(IntVector.fromArray(INTS, x3, i));
            sum3 = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(upper, sum3);
            sum3 = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(lower, sum3);
            pair = INT.cast(IntVector.fromArray(INTS, x4, i));
            sum4 = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).fma(upper, sum4);
            sum4 = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .fma(lower, sum4);
        }
        FLOAT.cast(sum0).intoArray(sums, 0);
        FLOAT.cast(sum1).intoArray(sums, FLOAT_WIDTH);
        FLOAT.cast(sum2).intoArray(sums, 2 * FLOAT_WIDTH);
        FLOAT.cast(sum3).intoArray(sums, 3 * FLOAT_WIDTH);
        FLOAT.cast(sum4).intoArray(sums, 4 * FLOAT_WIDTH);
    }
}
