package dev.bindex.internal.kernel;

/**
 * {@link Kernels#project} for coefficients that may be mostly zeros. It then copies the few columns in use side by side,
 * and projects on those alone, which gives the same sums. It allocates only when it meets a larger chunk than before.
 */
final class SparseProjection {
    /** Copying a column costs about as much as projecting on this many. */
    private static final int COPY_COST = 5;

    private final Kernels kernels;
    private final int[] used;
    private final double[] weights;
    private double[] gathered = new double[0];

    SparseProjection(Kernels kernels, int columns) {
        this.kernels = kernels;
        used = new int[columns / COPY_COST];
        weights = new double[used.length];
    }

    void project(RowMatrix x, int chunk, double[] coefficients, double shift, double[] out) {
        double[] matrix = x.chunk(chunk);
        int rows = x.rowsIn(chunk);
        int count = 0;
        for (int j = 0; j < coefficients.length; j++) {
            if (coefficients[j] != 0) {
                if (count == used.length) {
                    kernels.project(matrix, x.columns(), coefficients, shift, rows, out);
                    return;
                }
                used[count] = j;
                weights[count++] = coefficients[j];
            }
        }
        if (gathered.length < RowMatrix.padded(rows) * used.length) {
            gathered = new double[RowMatrix.padded(rows) * used.length];
        }
        for (int row = 0; row < rows; row += RowMatrix.BLOCK) {
            for (int k = 0; k < count; k++) {
                System.arraycopy(
                        matrix,
                        RowMatrix.position(row, used[k], x.columns()),
                        gathered,
                        RowMatrix.position(row, k, count),
                        RowMatrix.BLOCK);
            }
        }
        kernels.project(gathered, count, weights, shift, rows, out);
    }
}
