package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;
import static dev.bindex.internal.kernel.RowMatrix.BLOCK;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** Products with a chunk of a {@link RowMatrix}. Several accumulators in flight hide the latency of each FMA. */
final class VectorMatrices {
    private static final int TILE = 3;

    private VectorMatrices() {}

    static void project(double[] matrix, int columns, double[] coefficients, double shift, int rows, double[] out) {
        if (rows == 0) {
            return;
        }
        DoubleVector start = DoubleVector.broadcast(DOUBLES, shift);
        for (int i = 0; i < rows; i += 4 * WIDTH) {
            DoubleVector sum0 = start;
            DoubleVector sum1 = start;
            DoubleVector sum2 = start;
            DoubleVector sum3 = start;
            int first = RowMatrix.position(i, 0, columns);
            for (int j = 0; j < columns; j++) {
                int at = first + j * BLOCK;
                DoubleVector coefficient = DoubleVector.broadcast(DOUBLES, coefficients[j]);
                sum0 = DoubleVector.fromArray(DOUBLES, matrix, at).fma(coefficient, sum0);
                sum1 = DoubleVector.fromArray(DOUBLES, matrix, at + WIDTH).fma(coefficient, sum1);
                sum2 = DoubleVector.fromArray(DOUBLES, matrix, at + 2 * WIDTH).fma(coefficient, sum2);
                sum3 = DoubleVector.fromArray(DOUBLES, matrix, at + 3 * WIDTH).fma(coefficient, sum3);
            }
            EXACT.cast(sum0).intoArray(out, i);
            EXACT.cast(sum1).intoArray(out, i + WIDTH);
            EXACT.cast(sum2).intoArray(out, i + 2 * WIDTH);
            EXACT.cast(sum3).intoArray(out, i + 3 * WIDTH);
        }
    }

    static void transposeTimes(double[] matrix, int columns, double[] values, int rows, double[] out, double[] lanes) {
        int group = Kernels.LANE_SCRATCH / WIDTH;
        for (int first = 0; first < columns; first += group) {
            int count = Math.min(group, columns - first);
            Arrays.fill(lanes, 0, count * WIDTH, 0);
            addColumnProducts(matrix, columns, first, count, values, rows, lanes);
            for (int k = 0; k < count; k++) {
                out[first + k] = Lanes.sum(lanes, k);
            }
        }
    }

    /** Holds eight vectors of the values in registers while the columns pass, so the matrix is read once and in order. */
    private static void addColumnProducts(
            double[] matrix, int columns, int first, int count, double[] values, int rows, double[] lanes) {
        if (rows == 0) {
            return;
        }
        for (int i = 0; i < rows; i += 8 * WIDTH) {
            DoubleVector value0 = DoubleVector.fromArray(DOUBLES, values, i);
            DoubleVector value1 = DoubleVector.fromArray(DOUBLES, values, i + WIDTH);
            DoubleVector value2 = DoubleVector.fromArray(DOUBLES, values, i + 2 * WIDTH);
            DoubleVector value3 = DoubleVector.fromArray(DOUBLES, values, i + 3 * WIDTH);
            DoubleVector value4 = DoubleVector.fromArray(DOUBLES, values, i + 4 * WIDTH);
            DoubleVector value5 = DoubleVector.fromArray(DOUBLES, values, i + 5 * WIDTH);
            DoubleVector value6 = DoubleVector.fromArray(DOUBLES, values, i + 6 * WIDTH);
            DoubleVector value7 = DoubleVector.fromArray(DOUBLES, values, i + 7 * WIDTH);
            int start = RowMatrix.position(i, first, columns);
            for (int k = 0; k < count; k++) {
                int at = start + k * BLOCK;
                DoubleVector even = DoubleVector.fromArray(DOUBLES, matrix, at)
                        .fma(value0, DoubleVector.fromArray(DOUBLES, lanes, k * WIDTH));
                DoubleVector odd =
                        DoubleVector.fromArray(DOUBLES, matrix, at + WIDTH).mul(value1);
                even = DoubleVector.fromArray(DOUBLES, matrix, at + 2 * WIDTH).fma(value2, even);
                odd = DoubleVector.fromArray(DOUBLES, matrix, at + 3 * WIDTH).fma(value3, odd);
                even = DoubleVector.fromArray(DOUBLES, matrix, at + 4 * WIDTH).fma(value4, even);
                odd = DoubleVector.fromArray(DOUBLES, matrix, at + 5 * WIDTH).fma(value5, odd);
                even = DoubleVector.fromArray(DOUBLES, matrix, at + 6 * WIDTH).fma(value6, even);
                odd = DoubleVector.fromArray(DOUBLES, matrix, at + 7 * WIDTH).fma(value7, odd);
                even.add(odd).intoArray(lanes, k * WIDTH);
            }
        }
    }

    static void addWeightedGram(
            double[] matrix, int columns, double[] weight, int rows, double[] gram, int stride, double[] lanes) {
        for (int j = 0; j < columns; j += TILE) {
            for (int k = 0; k <= j; k += TILE) {
                gramTile(matrix, columns, j, k, weight, rows, lanes);
                for (int a = j; a < Math.min(columns, j + TILE); a++) {
                    for (int b = k; b <= Math.min(a, k + TILE - 1); b++) {
                        gram[a * stride + b] += Lanes.sum(lanes, TILE * (a - j) + b - k);
                    }
                }
            }
        }
    }

    /** A three by three tile is the largest whose sums and operands fit AVX2's sixteen registers. */
    private static void gramTile(
            double[] matrix, int columns, int j, int k, double[] weight, int rows, double[] lanes) {
        if (rows == 0) {
            return;
        }
        int left1 = offset(j + 1, columns);
        int left2 = offset(j + 2, columns);
        int right1 = offset(k + 1, columns);
        int right2 = offset(k + 2, columns);
        DoubleVector sum00 = DoubleVector.zero(DOUBLES);
        DoubleVector sum01 = sum00;
        DoubleVector sum02 = sum00;
        DoubleVector sum10 = sum00;
        DoubleVector sum11 = sum00;
        DoubleVector sum12 = sum00;
        DoubleVector sum20 = sum00;
        DoubleVector sum21 = sum00;
        DoubleVector sum22 = sum00;
        for (int i = 0; i < rows; i += WIDTH) {
            int at = RowMatrix.position(i, 0, columns);
            DoubleVector w = DoubleVector.fromArray(DOUBLES, weight, i);
            DoubleVector a0 =
                    DoubleVector.fromArray(DOUBLES, matrix, at + j * BLOCK).mul(w);
            DoubleVector a1 =
                    DoubleVector.fromArray(DOUBLES, matrix, at + left1).mul(w);
            DoubleVector a2 =
                    DoubleVector.fromArray(DOUBLES, matrix, at + left2).mul(w);
            DoubleVector b = DoubleVector.fromArray(DOUBLES, matrix, at + k * BLOCK);
            sum00 = a0.fma(b, sum00);
            sum10 = a1.fma(b, sum10);
            sum20 = a2.fma(b, sum20);
            b = DoubleVector.fromArray(DOUBLES, matrix, at + right1);
            sum01 = a0.fma(b, sum01);
            sum11 = a1.fma(b, sum11);
            sum21 = a2.fma(b, sum21);
            b = DoubleVector.fromArray(DOUBLES, matrix, at + right2);
            sum02 = a0.fma(b, sum02);
            sum12 = a1.fma(b, sum12);
            sum22 = a2.fma(b, sum22);
        }
        EXACT.cast(sum00).intoArray(lanes, 0);
        EXACT.cast(sum01).intoArray(lanes, WIDTH);
        EXACT.cast(sum02).intoArray(lanes, 2 * WIDTH);
        EXACT.cast(sum10).intoArray(lanes, 3 * WIDTH);
        EXACT.cast(sum11).intoArray(lanes, 4 * WIDTH);
        EXACT.cast(sum12).intoArray(lanes, 5 * WIDTH);
        EXACT.cast(sum20).intoArray(lanes, 6 * WIDTH);
        EXACT.cast(sum21).intoArray(lanes, 7 * WIDTH);
        EXACT.cast(sum22).intoArray(lanes, 8 * WIDTH);
    }

    /** A column's start in its block. Past the edge, the last column stands in and its sums are dropped. */
    private static int offset(int column, int columns) {
        return Math.min(column, columns - 1) * BLOCK;
    }
}
