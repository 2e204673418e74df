package dev.bindex.internal.kernel;

import java.util.Arrays;

/** The surrogate's passes as plain loops. */
final class ScalarGrid implements GridKernels {
    static final ScalarGrid INSTANCE = new ScalarGrid();

    /** The lower 32 bits of a packed row or cell. */
    static final long WEIGHT_BITS = 0xFFFF_FFFFL;

    private ScalarGrid() {}

    @Override
    public void findCells(
            int[][] columns, Projection coefficients, float shift, CellGrid grid, int rows, float[] cell) {
        int half = rows / 2;
        Arrays.fill(cell, 0, rows, shift + 0.5f);
        for (int k = 0; k < coefficients.used; k++) {
            int[] column = columns[coefficients.column[k]];
            float coefficient = coefficients.value[k];
            for (int i = 0; i < half; i++) {
                cell[i] += coefficient * (float) column[i];
                cell[half + i] += coefficient * (float) (column[i] << Short.SIZE);
            }
        }
        int last = grid.lastCell();
        for (int i = 0; i < rows; i++) {
            cell[i] = CellGrid.ORIGIN + (float) Math.max(0, Math.min(last, (int) cell[i]));
        }
    }

    @Override
    public void transposeTimes(int[][] columns, float[] values, int rows, double[] out, float[] lanes) {
        int half = rows / 2;
        for (int j = 0; j < columns.length; j++) {
            int[] column = columns[j];
            float upper = 0;
            float lower = 0;
            for (int i = 0; i < half; i++) {
                upper += values[i] * (float) column[i];
                lower += values[half + i] * (float) (column[i] << Short.SIZE);
            }
            out[j] = upper + lower;
        }
    }

    @Override
    public void moments(CellGrid grid, double weightUnit, double responseUnit, double[] moments) {
        int half = grid.cellsPerInterval / 2;
        for (int j = 0; j < grid.intervals; j++) {
            int middle = j * grid.cellsPerInterval + half;
            double w0 = 0;
            double w1 = 0;
            double w2 = 0;
            double w3 = 0;
            double w4 = 0;
            double w5 = 0;
            double w6 = 0;
            double r0 = 0;
            double r1 = 0;
            double r2 = 0;
            double r3 = 0;
            // Cells at t and -t share the even powers through their sum, and the odd ones through their difference.
            for (int k = 0; k < half; k++) {
                long right = grid.cells[middle + k];
                long left = grid.cells[middle - 1 - k];
                double t = grid.centres[half + k];
                double t2 = t * t;
                double t4 = t2 * t2;
                double evenWeight = (int) right + (int) left;
                double oddWeight = ((int) right - (int) left) * t;
                double evenResponse = (double) ((right >> Integer.SIZE) + (left >> Integer.SIZE));
                double oddResponse = (double) ((right >> Integer.SIZE) - (left >> Integer.SIZE)) * t;
                w0 += evenWeight;
                w1 += oddWeight;
                w2 += evenWeight * t2;
                w3 += oddWeight * t2;
                w4 += evenWeight * t4;
                w5 += oddWeight * t4;
                w6 += evenWeight * t2 * t4;
                r0 += evenResponse;
                r1 += oddResponse;
                r2 += evenResponse * t2;
                r3 += oddResponse * t2;
            }
            int at = Kernels.MOMENTS * j;
            moments[at] = w0 * weightUnit;
            moments[at + 1] = w1 * weightUnit;
            moments[at + 2] = w2 * weightUnit;
            moments[at + 3] = w3 * weightUnit;
            moments[at + 4] = w4 * weightUnit;
            moments[at + 5] = w5 * weightUnit;
            moments[at + 6] = w6 * weightUnit;
            moments[at + 7] = r0 * responseUnit;
            moments[at + 8] = r1 * responseUnit;
            moments[at + 9] = r2 * responseUnit;
            moments[at + 10] = r3 * responseUnit;
        }
    }

    @Override
    public void pack(double[] response, double scale, int rows, long[] packed) {
        pack(response, scale, 0, rows, packed);
    }

    static void pack(double[] response, double scale, int from, int to, long[] packed) {
        for (int i = from; i < to; i++) {
            packed[i] = (packed[i] & WEIGHT_BITS) + ((long) Math.rint(scale * response[i]) << Integer.SIZE);
        }
    }

    @Override
    public void narrow(double[] values, int rows, float[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = (float) values[i];
        }
    }

    @Override
    public void tabulate(
            double[] pieces, int interval, double valueScale, double slopeScale, int cells, CellSlopes slopes) {
        int at = 4 * interval;
        for (int k = 0; k < cells; k++) {
            double t = slopes.centres[k];
            double value = valueScale * (pieces[at] + t * (pieces[at + 1] + t * (pieces[at + 2] + t * pieces[at + 3])));
            double slope = slopeScale * (pieces[at + 1] + t * (2 * pieces[at + 2] + 3 * t * pieces[at + 3]));
            slopes.table[interval * cells + k] = ((int) (slope * value) << Short.SIZE) + (int) slope;
        }
    }

    @Override
    public void scores(
            int[] pairs, float slopeUnit, float productUnit, float[] weight, float[] response, int rows, float[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = response[i] * slopeUnit * (float) (pairs[i] << Short.SIZE)
                    - weight[i] * productUnit * (float) pairs[i];
        }
    }
}
