package dev.bindex.internal.sampler.curve;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.term.CurvePrior;

/**
 * The algebra of {@link CurveMarginal} for several curves on one index. Their coefficients are interleaved, so B = I + t G is still
 * banded, and U has the constant and the line of each curve.
 */
final class CoupledMarginal {
    /**
     * M is found as (I - N) / t, which cancels as t G vanishes. So t times the trace of G is taken to be at least this, at which
     * curvature no longer shows in the marginal and M still has seven digits.
     */
    private static final double LEAST_CURVATURE = 1e-7;

    private final CurvePrior prior;
    private final int size;

    /** The number of columns of U. */
    private final int rank;

    /** B, and then L below its diagonal. */
    private final double[] lower;

    private final double[] inversePivot;
    private final double[] scaledRow;

    /** L^-1 times each column of U, and then times b. */
    private final double[][] solved;

    /** The lower triangle of their products through diag(d)^-1: N, and below it r. */
    private final double[][] products;

    /** N + V M, and beside it the right-hand side, which becomes the weights on U. */
    private final double[][] system;

    private int band;
    private double variance;
    private double isotropic;

    CoupledMarginal(CurvePrior prior) {
        this.prior = prior;
        size = prior.size();
        rank = 2 * prior.curves();
        lower = new double[size * size];
        inversePivot = new double[size];
        scaledRow = new double[size];
        solved = new double[rank + 1][size];
        products = new double[rank + 1][rank + 1];
        system = new double[rank][rank + 1];
    }

    /** Factors B for the prior variance t, and does the forward solves. */
    void reduce(CurveStatistics statistics, double t) {
        band = statistics.isBanded() ? statistics.band() : size;
        statistics.toDense(0, lower);
        double trace = Double.MIN_NORMAL;
        for (int i = 0; i < size; i++) {
            trace += lower[i * size + i];
        }
        variance = Math.max(t, LEAST_CURVATURE / trace);
        double logDeterminant = factor();
        for (int k = 0; k <= rank; k++) {
            solveLower(k < rank ? prior.axis(k) : statistics.b, solved[k]);
            for (int i = 0; i < size; i++) {
                scaledRow[i] = solved[k][i] * inversePivot[i];
            }
            for (int earlier = 0; earlier <= k; earlier++) {
                products[k][earlier] = products[earlier][k] = SmallVectors.dot(scaledRow, solved[earlier]);
            }
        }
        isotropic = 0.5 * (variance * products[rank][rank] - logDeterminant);
    }

    /** B = L diag(d) L'. Returns its log determinant, which is NaN unless it is positive definite. */
    private double factor() {
        double determinant = 1;
        double logDeterminant = 0;
        for (int i = 0; i < size; i++) {
            int first = Math.max(0, i - band + 1);
            double pivot = 1 + variance * lower[i * size + i];
            for (int j = first; j < i; j++) {
                double scaled = variance * lower[i * size + j];
                for (int k = first; k < j; k++) {
                    scaled -= scaledRow[k] * lower[j * size + k];
                }
                scaledRow[j] = scaled;
                lower[i * size + j] = scaled * inversePivot[j];
                pivot -= scaled * lower[i * size + j];
            }
            inversePivot[i] = 1 / pivot;
            determinant *= pivot > 0 ? pivot : Double.NaN;
            if (determinant > 1e200) {
                logDeterminant += Math.log(determinant);
                determinant = 1;
            }
        }
        return logDeterminant + Math.log(determinant);
    }

    private void solveLower(double[] x, double[] out) {
        for (int i = 0; i < size; i++) {
            double value = x[i];
            for (int k = Math.max(0, i - band + 1); k < i; k++) {
                value -= lower[i * size + k] * out[k];
            }
            out[i] = value;
        }
    }

    /** Each leading minor of the system belongs to a proper prior, so it is positive, and the elimination needs no pivoting. */
    double logDensity(double tau1) {
        for (int k = 0; k < rank; k++) {
            double sd = prior.sd(k, tau1, 0);
            double ratio = sd * sd / variance;
            for (int j = 0; j < rank; j++) {
                system[k][j] = products[k][j] + ratio * ((j == k ? 1 : 0) - products[k][j]);
            }
            system[k][rank] = (sd * sd - variance) * products[k][rank];
        }
        double determinant = 1;
        for (int k = 0; k < rank; k++) {
            determinant *= system[k][k];
            for (int below = k + 1; below < rank; below++) {
                double multiple = system[below][k] / system[k][k];
                for (int j = k + 1; j <= rank; j++) {
                    system[below][j] -= multiple * system[k][j];
                }
            }
        }
        double fit = 0;
        for (int k = rank - 1; k >= 0; k--) {
            for (int j = k + 1; j < rank; j++) {
                system[k][rank] -= system[k][j] * system[j][rank];
            }
            system[k][rank] /= system[k][k];
            fit += system[k][rank] * products[k][rank];
        }
        return isotropic + 0.5 * (fit - Math.log(determinant));
    }

    void mean(double[] gamma) {
        for (int i = size - 1; i >= 0; i--) {
            double value = variance * solved[rank][i];
            for (int k = 0; k < rank; k++) {
                value += system[k][rank] * solved[k][i];
            }
            value *= inversePivot[i];
            for (int j = i + 1; j < Math.min(size, i + band); j++) {
                value -= lower[j * size + i] * gamma[j];
            }
            gamma[i] = value;
        }
    }
}
