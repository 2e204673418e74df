package dev.bindex.internal.sampler.curve;

import static dev.bindex.internal.kernel.SplineBasis.BAND;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.term.CurvePrior;
import org.jspecify.annotations.Nullable;

/**
 * A normal likelihood with gamma integrated out under {@link CurvePrior}. The prior covariance is t I, with
 * t = tau2^2, plus a term of rank two on U, the constant and the line. So one banded factorisation of B = I + t G
 * and Woodbury's identity replace a dense Cholesky, and a change of tau1 alone costs a 2 by 2 determinant.
 */
public final class CurveMarginal {
    private final CurvePrior prior;
    private final AxisProjection projection;

    /** Does the work where there are several curves. */
    private final @Nullable CoupledMarginal coupled;

    private final double[] level;
    private final double[] line;
    private final double[] paddedGram;
    private final double[] paddedLine;
    private final double[] solved;

    /** For each row of the factorisation: 1 / d, and the three elements of L left of the diagonal, the nearest first. */
    private final double[] factor;

    /** For statistics that are not banded: the factor of B, and its forward solves of b, U and GU. */
    private final Cholesky denseFactor;

    private final double[][] denseSolved;
    private boolean banded;
    private double variance;
    /** The log marginal under the prior t I alone. */
    private double isotropic;
    // r = U'B^-1 b, N = U'B^-1 U and M = U'G B^-1 U. N + t M = I, but finding one from the other would cancel.
    private double r1;
    private double r2;
    private double n11;
    private double n12;
    private double n22;
    private double m11;
    private double m12;
    private double m22;

    // The weights on U that the last evaluation found.
    private double c1;
    private double c2;

    public CurveMarginal(CurvePrior prior) {
        this.prior = prior;
        projection = new AxisProjection(prior);
        coupled = prior.curves() == 1 ? null : new CoupledMarginal(prior);
        level = prior.axis(0);
        line = prior.axis(1);
        paddedGram = new double[BAND * (prior.size() + 3)];
        paddedLine = new double[prior.size() + 6];
        System.arraycopy(line, 0, paddedLine, 3, line.length);
        solved = new double[5 * (prior.size() + 3)];
        factor = new double[BAND * (prior.size() + 3)];
        denseFactor = new Cholesky(prior.size(), false);
        denseSolved = new double[5][prior.size()];
    }

    /** Does all the work that does not involve tau1: B = L diag(d) L', with five forward solves. */
    public void reduce(CurveStatistics statistics, double tau2) {
        double t = tau2 * tau2;
        if (coupled != null) {
            coupled.reduce(statistics, t);
            isotropic = -projection.set(statistics);
            return;
        }
        banded = statistics.isBanded();
        if (!banded) {
            reduceDense(statistics, t);
            return;
        }
        double[] g = paddedGram;
        double[] y = solved;
        System.arraycopy(statistics.gram, 0, g, 0, statistics.gram.length);
        double inverse1 = 0;
        double inverse2 = 0;
        double inverse3 = 0;
        double above1 = 0; // L[i-1][i-2]
        double above2 = 0; // L[i-1][i-3]
        double twoAbove1 = 0; // L[i-2][i-3]
        double determinant = 1;
        double logDeterminant = 0;
        double fit = 0;
        r1 = r2 = n11 = n12 = n22 = m11 = m12 = m22 = 0;
        for (int i = 0; i < line.length; i++) {
            int at = BAND * i;
            double scaled3 = t * g[at + 3];
            double scaled2 = t * g[at + 2] - scaled3 * twoAbove1;
            double scaled1 = t * g[at + 1] - scaled3 * above2 - scaled2 * above1;
            double l3 = scaled3 * inverse3;
            double l2 = scaled2 * inverse2;
            double l1 = scaled1 * inverse1;
            double pivot = 1 + t * g[at] - scaled3 * l3 - scaled2 * l2 - scaled1 * l1;
            double inverse = 1 / pivot;
            factor[at] = inverse;
            factor[at + 1] = l1;
            factor[at + 2] = l2;
            factor[at + 3] = l3;

            double below1 = g[at + BAND + 1];
            double below2 = g[at + 2 * BAND + 2];
            double below3 = g[at + 3 * BAND + 3];
            double gramLevel = level[0] * (g[at] + g[at + 1] + g[at + 2] + g[at + 3] + below1 + below2 + below3);
            double gramLine = g[at + 3] * paddedLine[i]
                    + g[at + 2] * paddedLine[i + 1]
                    + g[at + 1] * paddedLine[i + 2]
                    + g[at] * paddedLine[i + 3]
                    + below1 * paddedLine[i + 4]
                    + below2 * paddedLine[i + 5]
                    + below3 * paddedLine[i + 6];
            int row = 5 * i;
            double b = forward(y, row, statistics.b[i], l1, l2, l3);
            double u1 = forward(y, row + 1, level[0], l1, l2, l3) * inverse;
            double u2 = forward(y, row + 2, line[i], l1, l2, l3) * inverse;
            double gu1 = forward(y, row + 3, gramLevel, l1, l2, l3);
            double gu2 = forward(y, row + 4, gramLine, l1, l2, l3);
            fit += b * b * inverse;
            r1 += u1 * b;
            r2 += u2 * b;
            n11 += u1 * u1 * pivot;
            n12 += u1 * u2 * pivot;
            n22 += u2 * u2 * pivot;
            m11 += u1 * gu1;
            m12 += u1 * gu2;
            m22 += u2 * gu2;
            determinant *= pivot > 0 ? pivot : Double.NaN;
            if (determinant > 1e200) {
                logDeterminant += Math.log(determinant);
                determinant = 1;
            }
            twoAbove1 = above1;
            above1 = l1;
            above2 = l2;
            inverse3 = inverse2;
            inverse2 = inverse1;
            inverse1 = inverse;
        }
        variance = t;
        isotropic = 0.5 * (t * fit - logDeterminant - Math.log(determinant)) - projection.set(statistics);
    }

    private void reduceDense(CurveStatistics statistics, double t) {
        statistics.toDense(1 / t, denseFactor.matrix());
        SmallVectors.scale(t, denseFactor.matrix());
        boolean factored = denseFactor.factor();
        double[][] y = denseSolved;
        SmallVectors.copy(statistics.b, y[0]);
        SmallVectors.copy(level, y[1]);
        SmallVectors.copy(line, y[2]);
        statistics.multiply(level, y[3]);
        statistics.multiply(line, y[4]);
        for (double[] column : y) {
            denseFactor.solveLower(column);
        }
        r1 = SmallVectors.dot(y[1], y[0]);
        r2 = SmallVectors.dot(y[2], y[0]);
        n11 = SmallVectors.dot(y[1], y[1]);
        n12 = SmallVectors.dot(y[1], y[2]);
        n22 = SmallVectors.dot(y[2], y[2]);
        m11 = SmallVectors.dot(y[1], y[3]);
        m12 = SmallVectors.dot(y[1], y[4]);
        m22 = SmallVectors.dot(y[2], y[4]);
        variance = t;
        isotropic = factored
                ? 0.5 * (t * SmallVectors.dot(y[0], y[0]) - denseFactor.logDeterminant()) - projection.set(statistics)
                : Double.NaN;
    }

    /** One row of a forward solve. The five solves are interleaved, behind three rows of zeros. */
    private static double forward(double[] y, int at, double value, double l1, double l2, double l3) {
        double result = value - l3 * y[at] - l2 * y[at + 5] - l1 * y[at + 10];
        y[at + 15] = result;
        return result;
    }

    /** The log marginal likelihood at the last reduction, less the term in z'Wz. */
    public double logDensity(double tau1) {
        if (coupled != null) {
            return isotropic + coupled.logDensity(tau1);
        }
        double levelSd = prior.sd(0, tau1, 0);
        double lineSd = prior.sd(1, tau1, 0);
        double v1 = levelSd * levelSd;
        double v2 = lineSd * lineSd;
        double a11 = n11 + v1 * m11;
        double a12 = n12 + v1 * m12;
        double a21 = n12 + v2 * m12;
        double a22 = n22 + v2 * m22;
        double determinant = a11 * a22 - a12 * a21;
        double s1 = (v1 - variance) * r1;
        double s2 = (v2 - variance) * r2;
        c1 = (a22 * s1 - a12 * s2) / determinant;
        c2 = (a11 * s2 - a21 * s1) / determinant;
        return isotropic + 0.5 * (r1 * c1 + r2 * c2 - Math.log(determinant));
    }

    /** The posterior mean of gamma at the last {@link #logDensity}, which is B^-1 (t b + U c). */
    public void mean(double[] gamma) {
        if (coupled != null) {
            coupled.mean(gamma);
            return;
        }
        if (!banded) {
            for (int i = 0; i < gamma.length; i++) {
                gamma[i] = variance * denseSolved[0][i] + c1 * denseSolved[1][i] + c2 * denseSolved[2][i];
            }
            denseFactor.solveUpper(gamma);
            return;
        }
        double next1 = 0;
        double next2 = 0;
        double next3 = 0;
        for (int i = gamma.length - 1; i >= 0; i--) {
            int row = 5 * (i + 3);
            int at = BAND * i;
            double forward = variance * solved[row] + c1 * solved[row + 1] + c2 * solved[row + 2];
            gamma[i] = forward * factor[at]
                    - factor[at + 3 * BAND + 3] * next3
                    - factor[at + 2 * BAND + 2] * next2
                    - factor[at + BAND + 1] * next1;
            next3 = next2;
            next2 = next1;
            next1 = gamma[i];
        }
    }
}
