package dev.bindex.internal.term;

/** What an index term is for, which settles its prior. */
public enum IndexRole {
    /** The first term of the contrast, as in the paper's model. It alone has a level. */
    LEADING(0, 1, Double.POSITIVE_INFINITY),

    /** Another term of the contrast. It vanishes unless the data need it. */
    FURTHER(1, 2, 0.15),

    /** A curved part of the main effect. It has no line either, since the linear main effects have that. */
    PROGNOSTIC(2, 2, 0.05);

    private final int missingAxes;
    private final int sparsity;
    private final double vanishingScale;

    IndexRole(int missingAxes, int sparsity, double vanishingScale) {
        this.vanishingScale = vanishingScale;
        this.missingAxes = missingAxes;
        this.sparsity = sparsity;
    }

    /** How many of the first axes of {@link CurvePrior}, the level and then the line, the curve has nothing along. */
    public int missingAxes() {
        return missingAxes;
    }

    /** A sparse direction uses s covariates with a prior probability proportional to s to the minus this. */
    public int sparsity() {
        return sparsity;
    }

    /** The scale of the half-Cauchy factor in the prior of tau1 and tau2, which lets a term vanish. */
    public double vanishingScale() {
        return vanishingScale;
    }

    /** The log prior of a curve's scales, less its constant. The half-normal factor also tames the Cauchy's tail. */
    public double logScalePrior(double tau1, double tau2) {

        double halfNormal = -0.5 * (square(tau1 / CurvePrior.TAU1_SD) + square(tau2 / CurvePrior.TAU2_SD));
        return this == LEADING
                ? halfNormal
                : halfNormal - Math.log((1 + square(tau1 / vanishingScale)) * (1 + square(tau2 / vanishingScale)));
    }

    private static double square(double value) {
        return value * value;
    }
}
