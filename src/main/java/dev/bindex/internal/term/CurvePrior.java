package dev.bindex.internal.term;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.text.Numbers;
import java.util.Arrays;

/**
 * The prior on gamma: independent normals along an orthonormal basis whose first vector is the constant curve and
 * whose second is the straight line. The slope's scale tau1 and the curvature's scale tau2 are half-normal.
 *
 * <p>Several curves on one index share those scales. Their coefficients are interleaved, and so are their axes: every curve's level
 * comes first, then every curve's line, and so on.
 */
public final class CurvePrior {
    public static final double LEVEL_SD = 2;
    public static final double TAU1_SD = 0.5;
    public static final double TAU2_SD = 2;

    /** Stands for a flat prior along an axis that the curve lacks, and that another term's parameters take up. */
    public static final double FLAT_SD = 1e4;

    private final int missingAxes;
    private final int curves;
    private final double[][] axes;
    private final double lineLength;

    public CurvePrior(SplineBasis basis) {
        this(basis, IndexRole.LEADING);
    }

    public CurvePrior(SplineBasis basis, IndexRole role) {
        this(basis, role, 1);
    }

    public CurvePrior(SplineBasis basis, IndexRole role, int curves) {
        this.curves = curves;
        missingAxes = role.missingAxes();
        double[] line = new double[basis.size()];
        Arrays.setAll(line, basis::centre);
        lineLength = Math.sqrt(SmallVectors.dot(line, line));
        axes = ArmCoding.forEachContrast(axesOfOneCurve(line), curves);
    }

    private static double[][] axesOfOneCurve(double[] line) {
        int size = line.length;
        double[][] axes = new double[size][size];
        Arrays.fill(axes[0], 1);
        axes[1] = line;
        for (int k = 0; k < size; k++) {
            if (k >= 2) {
                axes[k][k - 1] = 1;
            }
            for (int earlier = 0; earlier < k; earlier++) {
                SmallVectors.removeComponent(axes[earlier], axes[k]);
            }
            SmallVectors.normalise(axes[k]);
        }
        return axes;
    }

    public int curves() {
        return curves;
    }

    /** The mean of one curve's coefficients. */
    public double level(double[] gamma, int curve) {
        return SmallVectors.dot(axes[curve], gamma) * axes[0][0];
    }

    public void addLevel(double level, double[] gamma, int curve) {
        for (int j = curve; j < gamma.length; j += curves) {
            gamma[j] += level;
        }
    }

    /** The number of coefficients, and of axes, over all the curves. */
    public int size() {
        return axes.length;
    }

    /** For each curve. */
    public int missingAxes() {
        return missingAxes;
    }

    /** The slope in u of the curve that is the second axis. */
    public double lineSlope() {
        return 1 / lineLength;
    }

    /** One vector of the basis, not a copy. */
    public double[] axis(int k) {
        return axes[k];
    }

    /** The root mean square of a curve's departure from a line, which is about the tau2 that would give it. */
    public double typicalTau2(double[] gamma) {
        double squares = 1e-6;
        for (int k = 2 * curves; k < axes.length; k++) {
            squares += Math.pow(SmallVectors.dot(axes[k], gamma), 2);
        }
        return Math.sqrt(squares / (axes.length - 2 * curves));
    }

    /** The prior sd along an axis. */
    public double sd(int k, double tau1, double tau2) {
        if (k < missingAxes * curves) {
            return FLAT_SD;
        }
        return k < curves
                ? LEVEL_SD * Math.sqrt((double) axes.length / curves)
                : k < 2 * curves ? tau1 * lineLength : tau2;
    }

    /** The prior in words. */
    public static String describe() {
        return "a level N(0, " + Numbers.plain(LEVEL_SD) + "²), a slope with a half-normal(" + Numbers.plain(TAU1_SD)
                + ") scale, and curvature with a half-normal(" + Numbers.plain(TAU2_SD) + ") scale";
    }

    /** Adds the log density's gradient in gamma, and returns the log density less the part that depends on tau alone. */
    public double addGradient(double[] gamma, double tau1, double tau2, double[] gradient) {
        double logDensity = 0;
        for (int k = 0; k < axes.length; k++) {
            double sd = sd(k, tau1, tau2);
            double z = SmallVectors.dot(axes[k], gamma) / sd;
            SmallVectors.addScaled(-z / sd, axes[k], gradient);
            logDensity -= 0.5 * z * z;
        }
        return logDensity;
    }
}
