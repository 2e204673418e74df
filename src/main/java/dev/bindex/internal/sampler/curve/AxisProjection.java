package dev.bindex.internal.sampler.curve;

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
    private final double[] gramLevel;
    private final double[] gramLine;

    // The cross-products of the level and the line, and their determinant.
    private double g11;
    private double g12;
    private double g22 = 1;
    private double determinant;

    private double level;
    private double line;

    public AxisProjection(CurvePrior prior) {
        this.prior = prior;
        gramLevel = new double[prior.size()];
        gramLine = new double[prior.size()];
    }

    /** Takes a direction's statistics, and returns the log marginal likelihood of the missing axes alone. */
    public double set(CurveStatistics statistics) {
        if (prior.missingAxes() == 0) {
            return 0;
        }
        statistics.multiply(prior.axis(0), gramLevel);
        g11 = SmallVectors.dot(prior.axis(0), gramLevel) + RIDGE;
        double b1 = SmallVectors.dot(prior.axis(0), statistics.b);
        double b2 = 0;
        if (prior.missingAxes() == 2) {
            statistics.multiply(prior.axis(1), gramLine);
            g12 = SmallVectors.dot(prior.axis(0), gramLine);
            g22 = SmallVectors.dot(prior.axis(1), gramLine) + RIDGE;
            b2 = SmallVectors.dot(prior.axis(1), statistics.b);
        }
        determinant = g11 * g22 - g12 * g12;
        return 0.5 * ((g22 * b1 * b1 - 2 * g12 * b1 * b2 + g11 * b2 * b2) / determinant - Math.log(determinant));
    }

    /** Fits a curve, at the statistics last set, and writes its residual. */
    public void fit(double[] gamma, double[] residual) {
        double b1 = SmallVectors.dot(gramLevel, gamma);
        double b2 = SmallVectors.dot(gramLine, gamma);
        level = (g22 * b1 - g12 * b2) / determinant;
        line = (g11 * b2 - g12 * b1) / determinant;
        SmallVectors.copy(gamma, residual);
        SmallVectors.addScaled(-level, prior.axis(0), residual);
        SmallVectors.addScaled(-line, prior.axis(1), residual);
    }

    /** The last fit is intercept + slope * u. */
    public double intercept() {
        return level * prior.axis(0)[0];
    }

    public double slope() {
        return line * prior.lineSlope();
    }
}
