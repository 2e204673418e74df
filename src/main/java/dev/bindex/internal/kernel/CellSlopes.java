package dev.bindex.internal.kernel;

/**
 * A curve's slope, and its slope times its value, at the centre of each cell of a grid. With them, a row's score in its
 * index costs two look-ups, however many knots there are. Allocates nothing once built.
 */
public final class CellSlopes {
    private final SplineBasis basis;
    private final int cellsPerInterval;
    private final double[] pieces;

    /** The two values of each cell, side by side. The length is a power of two, so a mask stands in for a bounds check. */
    private final float[] table;

    public CellSlopes(SplineBasis basis, int cellsPerInterval) {
        this.basis = basis;
        this.cellsPerInterval = cellsPerInterval;
        pieces = basis.newPieces();
        table = new float[2 * Integer.highestOneBit(2 * basis.intervals() * cellsPerInterval - 1)];
    }

    private int lastCell() {
        return basis.intervals() * cellsPerInterval - 1;
    }

    public void setCurve(double[] gamma) {
        basis.toPieces(gamma, 0, pieces);
        double perIndex = basis.positionScale();
        double step = 1.0 / cellsPerInterval;
        for (int j = 0, at = 0; j < basis.intervals(); j++) {
            double c0 = pieces[4 * j];
            double c1 = pieces[4 * j + 1];
            double c2 = pieces[4 * j + 2];
            double c3 = pieces[4 * j + 3];
            double t = 0.5 * step - 0.5;
            for (int k = 0; k < cellsPerInterval; k++, t += step) {
                double slope = perIndex * (c1 + t * (2 * c2 + 3 * c3 * t));
                table[at++] = (float) slope;
                table[at++] = (float) (slope * (c0 + t * (c1 + t * (c2 + t * c3))));
            }
        }
        // The end cells also hold the rows beyond the last knots, where the curve is flat.
        table[0] = table[1] = table[2 * lastCell()] = table[2 * lastCell() + 1] = 0;
    }

    /** out = (response - weight f) f', at cells from {@link Kernels#projectToCells}. */
    public void scores(float[] cell, float[] weight, float[] response, int rows, float[] out) {
        float[] values = table;
        int mask = values.length - 1;
        for (int i = 0; i < rows; i++) {
            int at = 2 * Float.floatToRawIntBits(cell[i]);
            out[i] = response[i] * values[at & mask] - weight[i] * values[(at + 1) & mask];
        }
    }
}
