package dev.bindex.internal.kernel;

import org.jspecify.annotations.Nullable;
import org.netlib.util.intW;

/** A reusable Cholesky factor A = LL' with its solves, all in place. Not thread-safe; allocates nothing once built. */
public final class Cholesky {
    private final int order;
    private final double[] lower;
    private final double[] inverseDiagonal;
    private final @Nullable intW lapackStatus;

    public Cholesky(int order) {
        this(order, Blas.winsCholesky(order));
    }

    public Cholesky(int order, boolean useLapack) {
        this.order = order;
        this.lower = new double[order * order];
        this.inverseDiagonal = new double[order];
        this.lapackStatus = useLapack ? new intW(0) : null;
    }

    /** Row-major storage: write A's lower triangle here and call {@link #factor()}, which leaves L in its place. */
    public double[] matrix() {
        return lower;
    }

    /** Factors a copy of the matrix, and says whether it is positive definite. */
    public boolean factor(double[] matrix) {
        System.arraycopy(matrix, 0, lower, 0, lower.length);
        return factor();
    }

    /** Factors {@link #matrix}, and says whether it is positive definite. */
    public boolean factor() {
        boolean byLapack = lapackStatus != null;
        if (lapackStatus != null && !Blas.best().factor(lower, order, lapackStatus)) {
            return false;
        }
        for (int j = 0; j < order; j++) {
            int pivot = j * order + j;
            double diagonal = byLapack ? lower[pivot] : Math.sqrt(lower[pivot] - rowProduct(j, j));
            if (!(diagonal > 0 && diagonal < Double.POSITIVE_INFINITY)) {
                return false;
            }
            lower[pivot] = diagonal;
            inverseDiagonal[j] = 1 / diagonal;
            for (int i = j + 1; !byLapack && i < order; i++) {
                lower[i * order + j] = (lower[i * order + j] - rowProduct(i, j)) * inverseDiagonal[j];
            }
        }
        return true;
    }

    private double rowProduct(int i, int j) {
        double sum = 0;
        for (int k = 0; k < j; k++) {
            sum += lower[i * order + k] * lower[j * order + k];
        }
        return sum;
    }

    /** x = L^-1 x. */
    public void solveLower(double[] x) {
        for (int i = 0; i < order; i++) {
            double sum = x[i];
            for (int k = 0; k < i; k++) {
                sum -= lower[i * order + k] * x[k];
            }
            x[i] = sum * inverseDiagonal[i];
        }
    }

    /** x = L'^-1 x, which turns standard normals into a draw with precision A. */
    public void solveUpper(double[] x) {
        for (int i = order - 1; i >= 0; i--) {
            double value = x[i] * inverseDiagonal[i];
            x[i] = value;
            for (int k = 0; k < i; k++) {
                x[k] -= lower[i * order + k] * value;
            }
        }
    }

    /** x = A^-1 x. */
    public void solve(double[] x) {
        solveLower(x);
        solveUpper(x);
    }

    /** x = L x, which turns standard normals into a draw with covariance A. */
    public void multiplyLower(double[] x) {
        for (int i = order - 1; i >= 0; i--) {
            double sum = 0;
            for (int k = 0; k <= i; k++) {
                sum += lower[i * order + k] * x[k];
            }
            x[i] = sum;
        }
    }

    /** x = L'x. */
    public void multiplyUpper(double[] x) {
        for (int i = 0; i < order; i++) {
            double sum = 0;
            for (int k = i; k < order; k++) {
                sum += lower[k * order + i] * x[k];
            }
            x[i] = sum;
        }
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < order; i++) {
            sum -= 2 * Math.log(inverseDiagonal[i]);
        }
        return sum;
    }

    /** A^-1, in a new array. */
    public double[] inverse() {
        double[] inverse = new double[order * order];
        for (int i = 0; i < order; i++) {
            double[] column = new double[order];
            column[i] = 1;
            solve(column);
            System.arraycopy(column, 0, inverse, i * order, order);
        }
        return inverse;
    }
}
