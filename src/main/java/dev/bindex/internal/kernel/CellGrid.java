package dev.bindex.internal.kernel;

import java.util.Arrays;

/**
 * A histogram of the index: each row's weight and response go to the nearest of a few cells in each knot interval.
 * Both sit in one long as fixed-point numbers (see {@link GridKernels#pack}), so a row costs one integer addition, and
 * the sums do not depend on which thread added which rows.
 */
public final class CellGrid {
    /** The cells of an interval are a multiple of this, so that they fill whole vectors. */
    public static final int CELL_MULTIPLE = 8;

    /** A row's cell is given as this float plus its number. Adding it rounds, and leaves the number in the low 22 bits. */
    static final float ORIGIN = Lanes.FLOAT_ROUNDER;

    final int intervals;
    final int cellsPerInterval;

    /** The length is a power of two, which lets a mask stand in for the bounds check. */
    final long[] cells;

    /** The centres of an interval's cells, from -1/2 to 1/2 across it. */
    final double[] centres;

    public CellGrid(int intervals, int cellsPerInterval) {
        this.intervals = intervals;
        this.cellsPerInterval = cellsPerInterval;
        cells = new long[Integer.highestOneBit(2 * intervals * cellsPerInterval - 1)];
        centres = new double[cellsPerInterval];
        Arrays.setAll(centres, k -> (k + 0.5) / cellsPerInterval - 0.5);
    }

    public int lastCell() {
        return intervals * cellsPerInterval - 1;
    }

    /** Adds rows, whose cells come from {@link GridKernels#findCells}. */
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
    public void drainMoments(GridKernels kernels, double weightUnit, double responseUnit, double[] moments) {
        kernels.moments(this, weightUnit, responseUnit, moments);
        Arrays.fill(cells, 0, lastCell() + 1, 0);
    }
}
