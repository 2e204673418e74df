package dev.bindex.internal.numeric;

import dev.bindex.internal.kernel.SmallVectors;

/**
 * Small symmetric matrices that may be singular, as second moments of draws and of covariates often are. LAPACK is not
 * used: loading it slows a cold start, and its rounding would change the chains of a prior built from an earlier fit.
 */
public final class SymmetricMatrices {
    /** Squaring this often raises a matrix to the power 65,536. */
    private static final int SQUARINGS = 16;

    /** A pivot that has shrunk to this share of its diagonal marks a column that depends on earlier ones. */
    private static final double DEPENDENT = 1e-9;

    private SymmetricMatrices() {}

    /** The mean outer product about {@code centre} of the columns from {@code first} on, in rows of this width. */
    public static double[][] scatter(double[] rows, int width, int first, double[] centre) {
        int size = centre.length;
        double[][] sum = new double[size][size];
        double[] centred = new double[size];
        double weight = (double) width / rows.length;
        for (int offset = first; offset < rows.length; offset += width) {
            for (int j = 0; j < size; j++) {
                centred[j] = rows[offset + j] - centre[j];
            }
            addOuter(sum, centred, weight);
        }
        return mirror(sum);
    }

    /** Adds weight x x' to the lower triangle. */
    public static void addOuter(double[][] sum, double[] x, double weight) {
        for (int i = 0; i < x.length; i++) {
            double[] row = sum[i];
            double factor = weight * x[i];
            for (int j = 0; j <= i; j++) {
                row[j] += factor * x[j];
            }
        }
    }

    /** Copies the lower triangle to the upper, in place. */
    public static double[][] mirror(double[][] matrix) {
        for (int i = 0; i < matrix.length; i++) {
            for (int j = 0; j < i; j++) {
                matrix[j][i] = matrix[i][j];
            }
        }
        return matrix;
    }

    /** The unit eigenvector of the largest eigenvalue, signed so that its largest coordinate is positive. */
    public static double[] leadingAxis(double[][] matrix) {
        double[][] power = matrix;
        for (int step = 0; step < SQUARINGS; step++) {
            int largest = largestDiagonal(power);
            double scale = 1 / power[largest][largest];
            double[][] square = new double[matrix.length][matrix.length];
            for (double[] row : power) {
                addOuter(square, row, scale * scale);
            }
            power = mirror(square);
        }
        return unit(power[largestDiagonal(power)]);
    }

    private static int largestDiagonal(double[][] matrix) {
        int largest = 0;
        for (int j = 1; j < matrix.length; j++) {
            largest = matrix[j][j] > matrix[largest][largest] ? j : largest;
        }
        return largest;
    }

    /** A generalised inverse of a positive semi-definite matrix: zero in the rows and columns that are dependent. */
    public static double[][] inverse(double[][] matrix) {
        int size = matrix.length;
        double[][] inverse = new double[size][size];
        // Gram-Schmidt in the matrix's own inner product: the inverse is the sum of u u' over that basis.
        double[][] basis = new double[size][];
        for (int j = 0; j < size; j++) {
            double[] u = new double[size];
            u[j] = 1;
            double pivot = matrix[j][j];
            for (int k = 0; k < j; k++) {
                double along = SmallVectors.dot(matrix[j], basis[k]);
                pivot -= along * along;
                for (int i = 0; i <= k; i++) {
                    u[i] -= along * basis[k][i];
                }
            }
            double scale = pivot > DEPENDENT * matrix[j][j] ? 1 / Math.sqrt(pivot) : 0;
            for (int i = 0; i <= j; i++) {
                u[i] *= scale;
            }
            basis[j] = u;
            addOuter(inverse, u, 1);
        }
        return mirror(inverse);
    }

    public static double[] times(double[][] matrix, double[] x) {
        double[] product = new double[matrix.length];
        for (int i = 0; i < product.length; i++) {
            product[i] = SmallVectors.dot(matrix[i], x);
        }
        return product;
    }

    /** A copy of length 1; a zero vector stays zero. */
    public static double[] unit(double[] x) {
        double length = Math.sqrt(SmallVectors.dot(x, x));
        double[] unit = new double[x.length];
        for (int j = 0; j < x.length && length > 0; j++) {
            unit[j] = x[j] / length;
        }
        return unit;
    }
}
