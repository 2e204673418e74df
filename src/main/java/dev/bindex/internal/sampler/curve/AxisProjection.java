package dev.bindex.internal.sampler.curve;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.term.CurvePrior;

/**
 * The weighted least-squares fit of a curve by the axes that its prior lacks: the level, or the level and the line. Over
 * the trial's rows a curve has some of these all the same, and would be tied to the term that owns them. So the sampler
 * moves only the curve's residual from this fit, and the owner makes up the difference.
 */
public final class AxisProjection {
    /** Keeps the fit defined where the index takes one value, and agrees with the marginal's stand-in for a flat prior. */
    private static final double RIDGE = 1 / (CurvePrior.FLAT_SD * CurvePrior.FLAT_SD);

    private final CurvePrior prior;
    /** D'WD times each missing axis. */
    private final double[][] gramAxes;

    private final Cholesky crossProducts;

    /** The last fit, along each missing axis. */
    private final double[] fitted;

    public AxisProjection(CurvePrior prior) {
        this.prior = prior;
        fitted = new double[prior.missingAxes() * prior.curves()];
        gramAxes = new double[fitted.length][prior.size()];
        crossProducts = new Cholesky(fitted.length, false);
    }

    /** Takes a direction's statistics, and returns the log marginal likelihood of the missing axes alone. */
    public double set(CurveStatistics statistics) {
        if (fitted.length == 0) {
            return 0;
        }
        for (int k = 0; k < fitted.length; k++) {
            statistics.multiply(prior.axis(k), gramAxes[k]);
            for (int j = 0; j <= k; j++) {
                crossProducts.matrix()[k * fitted.length + j] =
                        SmallVectors.dot(prior.axis(j), gramAxes[k]) + (j == k ? RIDGE : 0);
            }
            fitted[k] = SmallVectors.dot(prior.axis(k), statistics.b);
        }
        if (!crossProducts.factor()) {
            return Double.NaN;
        }
        crossProducts.solveLower(fitted);
        return 0.5 * (SmallVectors.dot(fitted, fitted) - crossProducts.logDeterminant());
    }

    /** Fits the curves, at the statistics last set, and writes their residual. */
    public void fit(double[] gamma, double[] residual) {
        for (int k = 0; k < fitted.length; k++) {
            fitted[k] = SmallVectors.dot(gramAxes[k], gamma);
        }
        crossProducts.solve(fitted);
        SmallVectors.copy(gamma, residual);
        for (int k = 0; k < fitted.length; k++) {
            SmallVectors.addScaled(-fitted[k], prior.axis(k), residual);
        }
    }

    /** The last fit of a curve is intercept + slope * u. */
    public double intercept(int curve) {
        return fitted[curve] * prior.axis(0)[0];
    }

    /** Only a term with one curve lacks its line. */
    public double slope() {
        return prior.missingAxes() == 2 ? fitted[1] * prior.lineSlope() : 0;
    }
}
