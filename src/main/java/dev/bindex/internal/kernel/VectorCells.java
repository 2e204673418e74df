package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.RowMatrix.BLOCK;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The passes over a grid of cells. They round by adding a constant: JDK 17 has no fast vector cast to integers. */
final class VectorCells {
    private static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);

    private static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);
    private static final int WIDTH = FLOATS.length();
    /** As {@link Lanes#EXACT}. No other kernel uses floats, so here even a fresh load's profile may be too young. */
    private static final Class<? extends FloatVector> EXACT =
            FloatVector.zero(FLOATS).getClass();

    private static final int COLUMNS_A_PASS = 5;

    private VectorCells() {}

    /**
     * Clamps with absolute values and stays in floats. Reinterpreting them as integers shares a type profile with the
     * doubles' kernels, and C2 then sometimes boxes every vector for good.
     */
    static void project(
            float[] matrix, int columns, float[] coefficients, float shift, int lastCell, int rows, float[] cell) {
        if (rows == 0) {
            return;
        }
        FloatVector start = FloatVector.broadcast(FLOATS, shift);
        FloatVector rounder = FloatVector.broadcast(FLOATS, Kernels.CELL_ROUNDER);
        FloatVector last = FloatVector.broadcast(FLOATS, (float) lastCell);
        FloatVector half = FloatVector.broadcast(FLOATS, 0.5f);
        for (int i = 0; i < rows; i += 4 * WIDTH) {
            FloatVector sum0 = start;
            FloatVector sum1 = start;
            FloatVector sum2 = start;
            FloatVector sum3 = start;
            int first = RowMatrix.position(i, 0, columns);
            for (int j = 0; j < columns; j++) {
                int at = first + j * BLOCK;
                FloatVector coefficient = FloatVector.broadcast(FLOATS, coefficients[j]);
                sum0 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at)).fma(coefficient, sum0);
                sum1 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + WIDTH))
                        .fma(coefficient, sum1);
                sum2 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + 2 * WIDTH))
                        .fma(coefficient, sum2);
                sum3 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + 3 * WIDTH))
                        .fma(coefficient, sum3);
            }
            EXACT.cast(sum0)
                    .abs()
                    .sub(EXACT.cast(sum0).sub(last).abs())
                    .add(last)
                    .fma(half, rounder)
                    .intoArray(cell, i);
            EXACT.cast(sum1)
                    .abs()
                    .sub(EXACT.cast(sum1).sub(last).abs())
                    .add(last)
                    .fma(half, rounder)
                    .intoArray(cell, i + WIDTH);
            EXACT.cast(sum2)
                    .abs()
                    .sub(EXACT.cast(sum2).sub(last).abs())
                    .add(last)
                    .fma(half, rounder)
                    .intoArray(cell, i + 2 * WIDTH);
            EXACT.cast(sum3)
                    .abs()
                    .sub(EXACT.cast(sum3).sub(last).abs())
                    .add(last)
                    .fma(half, rounder)
                    .intoArray(cell, i + 3 * WIDTH);
        }
    }

    static void pack(long[] weight, double[] response, double scale, int rows, long[] out) {
        if (rows == 0) {
            return;
        }
        int whole = Lanes.whole(rows);
        DoubleVector factor = DoubleVector.broadcast(DOUBLES, scale);
        DoubleVector rounder = DoubleVector.broadcast(DOUBLES, Lanes.ROUNDER);
        for (int i = 0; i < whole; i += Lanes.WIDTH) {
            DoubleVector.fromArray(DOUBLES, response, i)
                    .fma(factor, rounder)
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.LSHL, Integer.SIZE)
                    .add(LongVector.fromArray(LONGS, weight, i))
                    .intoArray(out, i);
        }
        ScalarKernels.pack(weight, response, scale, whole, rows, out);
    }

    static void transposeTimes(float[] matrix, int columns, float[] values, int rows, float[] out, float[] lanes) {
        for (int j = 0; j < columns; j += COLUMNS_A_PASS) {
            int first = Math.max(0, Math.min(j, columns - COLUMNS_A_PASS));
            columnsTimes(matrix, columns, first, values, rows, lanes);
            for (int k = j; k < Math.min(columns, j + COLUMNS_A_PASS); k++) {
                float even = 0;
                float odd = 0;
                for (int lane = (k - first) * WIDTH, end = lane + WIDTH; lane < end; lane += 2) {
                    even += lanes[lane];
                    odd += lanes[lane + 1];
                }
                out[k] = even + odd;
            }
        }
    }

    /** Past the last column, that one stands in and its sums are dropped. */
    private static void columnsTimes(float[] matrix, int columns, int first, float[] values, int rows, float[] lanes) {
        if (rows == 0) {
            return;
        }
        int column1 = Math.min(first + 1, columns - 1) * BLOCK;
        int column2 = Math.min(first + 2, columns - 1) * BLOCK;
        int column3 = Math.min(first + 3, columns - 1) * BLOCK;
        int column4 = Math.min(first + 4, columns - 1) * BLOCK;
        FloatVector sum0 = FloatVector.zero(FLOATS);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        FloatVector sum4 = sum0;

        for (int i = 0; i < rows; i += WIDTH) {
            int at = RowMatrix.position(i, 0, columns);
            FloatVector value = FloatVector.fromArray(FLOATS, values, i);
            sum0 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + first * BLOCK))
                    .fma(value, sum0);
            sum1 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + column1))
                    .fma(value, sum1);
            sum2 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + column2))
                    .fma(value, sum2);
            sum3 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + column3))
                    .fma(value, sum3);
            sum4 = EXACT.cast(FloatVector.fromArray(FLOATS, matrix, at + column4))
                    .fma(value, sum4);
        }
        EXACT.cast(sum0).intoArray(lanes, 0);
        EXACT.cast(sum1).intoArray(lanes, WIDTH);
        EXACT.cast(sum2).intoArray(lanes, 2 * WIDTH);
        EXACT.cast(sum3).intoArray(lanes, 3 * WIDTH);
        EXACT.cast(sum4).intoArray(lanes, 4 * WIDTH);
    }

    static void addColumn(float[] matrix, int columns, int column, float coefficient, int rows, float[] sum) {
        if (rows == 0) {
            return;
        }
        FloatVector factor = FloatVector.broadcast(FLOATS, coefficient);
        for (int i = 0; i < rows; i += WIDTH) {
            EXACT.cast(FloatVector.fromArray(FLOATS, matrix, RowMatrix.position(i, column, columns)))
                    .fma(factor, FloatVector.fromArray(FLOATS, sum, i))
                    .intoArray(sum, i);
        }
    }
}
