package dev.bindex.internal.term;

/** What an index term is for, which settles its prior. */
public enum IndexRole {
    /** The first term of the contrast, as in the paper's model. It alone has a level. */
    LEADING(0, 1),

    /** Another term of the contrast. It vanishes unless the data need it. */
    FURTHER(1, 2),

    /** A curved part of the main effect. It has no line either, since the linear main effects have that. */
    PROGNOSTIC(2, 2);

    /** The scale of the half-Cauchy factor that lets a term vanish. */
    public static final double VANISHING_SCALE = 0.05;

    private final int missingAxes;
    private final int sparsity;

    IndexRole(int missingAxes, int sparsity) {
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

    /** The log prior of a curve's scales, less its constant. The half-normal factor also tames the Cauchy's tail. */
    public double logScalePrior(double tau1, double tau2) {
        double halfNormal = -0.5 * (square(tau1 / CurvePrior.TAU1_SD) + square(tau2 / CurvePrior.TAU2_SD));
        return this == LEADING
                ? halfNormal
                : halfNormal - Math.log((1 + square(tau1 / VANISHING_SCALE)) * (1 + square(tau2 / VANISHING_SCALE)));
    }

    private static double square(double value) {
        return value * value;
    }
}
