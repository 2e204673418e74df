package dev.bindex.internal.kernel;

/**
 * A curve's slope, and its slope times its value, at the centre of each cell of a grid. They take 16 bits each, so a row's
 * score in its index costs one look-up, however many knots there are. Allocates nothing once built.
 */
public final class CellSlopes {
    /** The most floats in a vector. A kernel may read and write this far past an interval. */
    private static final int OVERRUN = 16;

    /** The steepest slope is this many steps, which leaves a short some room for rounding. */
    private static final double STEPS = 32_000;

    /** The centres of an interval's cells, from -1/2 to 1/2 across it. */
    final float[] centres;

    /** The product in the upper bits and the slope in the lower. The length is a power of two, so a mask stands in for a bounds check. */
    final int[] table;

    private final SplineBasis basis;
    private final int cellsPerInterval;
    private final double[] pieces;
    private float slopeUnit;
    private float productUnit;

    public CellSlopes(SplineBasis basis, int cellsPerInterval) {
        this.basis = basis;
        this.cellsPerInterval = cellsPerInterval;
        pieces = basis.newPieces();
        centres = new float[cellsPerInterval + OVERRUN];
        for (int k = 0; k < cellsPerInterval; k++) {
            centres[k] = (float) ((k + 0.5) / cellsPerInterval - 0.5);
        }
        table = new int[Integer.highestOneBit(2 * (basis.intervals() * cellsPerInterval + OVERRUN) - 1)];
    }

    public void setCurve(GridKernels kernels, double[] gamma) {
        // A spline is never higher than its coefficients, nor steeper than their differences.
        double highest = Math.abs(gamma[0]) + Float.MIN_NORMAL;
        double steepest = Float.MIN_NORMAL;
        for (int j = 1; j < gamma.length; j++) {
            highest = Math.max(highest, Math.abs(gamma[j]));
            steepest = Math.max(steepest, Math.abs(gamma[j] - gamma[j - 1]));
        }
        basis.toPieces(gamma, 0, pieces);
        for (int j = 0; j < basis.intervals(); j++) {
            kernels.tabulate(pieces, j, 1 / highest, STEPS / steepest, cellsPerInterval, this);
        }
        // The end cells also hold the rows beyond the last knots, where the curve is flat.
        table[0] = table[basis.intervals() * cellsPerInterval - 1] = 0;
        slopeUnit = (float) (basis.positionScale() * steepest / STEPS / (1 << Short.SIZE));
        productUnit = (float) (slopeUnit * highest);
    }

    /** out = (response - weight f) f', at cells from {@link GridKernels#findCells}. */
    public void scores(
            GridKernels kernels, float[] cell, float[] weight, float[] response, int rows, float[] out, int[] scratch) {
        int[] pairs = table;
        int mask = pairs.length - 1;
        for (int i = 0; i < rows; i++) {
            scratch[i] = pairs[Float.floatToRawIntBits(cell[i]) & mask];
        }
        kernels.scores(scratch, slopeUnit, productUnit, weight, response, rows, out);
    }
}
