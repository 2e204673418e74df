package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Kernels.MOMENTS;

import java.util.Arrays;

/**
 * A histogram of the index: each row's weight and response go to the nearest of a few cells in each knot interval.
 * Both sit in one long as fixed-point numbers (see {@link Kernels#pack}), so a row costs one integer addition, and
 * the sums do not depend on which thread added which rows.
 */
public final class CellGrid {
    private final int intervals;
    private final int cellsPerInterval;
    private final long[] cells;

    /** {@code cellsPerInterval} must be even. */
    public CellGrid(int intervals, int cellsPerInterval) {
        this.intervals = intervals;
        this.cellsPerInterval = cellsPerInterval;
        // A power of two lets a mask stand in for the bounds check.
        this.cells = new long[Integer.highestOneBit(2 * intervals * cellsPerInterval - 1)];
    }

    public int lastCell() {
        return intervals * cellsPerInterval - 1;
    }

    /** Adds rows, whose cells come from {@link Kernels#projectToCells}. */
    public void add(float[] cell, long[] packed, int rows) {
        long[] sums = cells;
        int mask = sums.length - 1;
        for (int i = 0; i < rows; i++) {
            sums[Float.floatToRawIntBits(cell[i]) & mask] += packed[i];
        }
    }

    /** Moves another grid's rows into this one. */
    public void absorb(CellGrid other) {
        for (int i = 0; i < cells.length; i++) {
            cells[i] += other.cells[i];
            other.cells[i] = 0;
        }
    }

    /** Writes the moments of {@link Kernels#splineMoments} with each row at its cell's centre, and empties the grid. */
    public void drainMoments(double weightUnit, double responseUnit, double[] moments) {
        double step = 1.0 / cellsPerInterval;
        for (int j = 0; j < intervals; j++) {
            int middle = j * cellsPerInterval + cellsPerInterval / 2;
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
            double t = 0.5 * step;
            // Cells at t and -t share the even powers through their sum, and the odd ones through their difference.
            for (int k = 0; k < cellsPerInterval / 2; k++, t += step) {
                long right = cells[middle + k];
                long left = cells[middle - 1 - k];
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
            int at = MOMENTS * j;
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
        Arrays.fill(cells, 0);
    }
}
