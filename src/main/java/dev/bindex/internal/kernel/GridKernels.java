package dev.bindex.internal.kernel;

/**
 * The surrogate's passes over one chunk, under the same rules as {@link Kernels}. Columns are those of a
 * {@link CoarseMatrix}, and unless it says otherwise a kernel takes whole blocks.
 */
public interface GridKernels {
    /** Writes the cell of a grid that is nearest to X coefficients + shift, for each row. */
    void findCells(int[][] columns, Projection coefficients, float shift, CellGrid grid, int rows, float[] cell);

    /** out = X'values. {@code lanes} holds {@link Kernels#LANE_SCRATCH} values. */
    void transposeTimes(int[][] columns, float[] values, int rows, double[] out, float[] lanes);

    /** Writes the moments of the grid's cells, given what a fixed-point 1 is worth. */
    void moments(CellGrid grid, double weightUnit, double responseUnit, double[] moments);

    /** For any number of rows, sets the upper 32 bits of each to round(scale * response), and keeps the lower. */
    void pack(double[] response, double scale, int rows, long[] packed);

    /** Rounds to single precision. */
    void narrow(double[] values, int rows, float[] out);

    /** Writes one knot interval of a table, from {@link SplineBasis#toPieces}. The slope is scaled, and in the product so is the value. */
    void tabulate(double[] pieces, int interval, double valueScale, double slopeScale, int cells, CellSlopes slopes);

    /** out = response * slope - weight * product, from each row's entry in such a table and what an int of 1 is worth. */
    void scores(
            int[] pairs, float slopeUnit, float productUnit, float[] weight, float[] response, int rows, float[] out);
}
