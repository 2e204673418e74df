package dev.bindex.internal.kernel;

/** A parameter-sized matrix stored so that the projection kernel multiplies by it. Not thread-safe. */
public final class SmallMatrix {
    private final Kernels kernels;
    private final RowMatrix matrix;
    private final double[] product;

    public SmallMatrix(Kernels kernels, int rows, int columns, RowMatrix.Entries source) {
        this.kernels = kernels;
        this.matrix = RowMatrix.of(rows, columns, source);
        this.product = new double[RowMatrix.padded(rows)];
    }

    /** The product with x, at the start of an array that the next call overwrites. */
    public double[] times(double[] x) {
        kernels.project(matrix.chunk(0), matrix.columns(), x, 0, matrix.rows(), product);
        return product;
    }
}
