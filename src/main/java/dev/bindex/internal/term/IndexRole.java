package dev.bindex.internal.term;

/** What an index term is for, which settles its prior. */
public enum IndexRole {
    /** The first term of the contrast, as in the paper's model. It alone has a level. */
    LEADING(0, 1),

    /**
     * Another term of the contrast. Its prior is a spike and a slab: the first lets it vanish unless the data need it, and
     * the second leaves it room when they do.
     */
    FURTHER(1, 2, 0.01, 0.15),

    /** A curved part of the main effect. It has no line either, since the linear main effects have that. */
    PROGNOSTIC(2, 2, 0.05);

    private final int missingAxes;
    private final int sparsity;

    @SuppressWarnings("ImmutableEnumChecker") // Never changed, and only copies leave.
    private final double[] vanishingScales;

    IndexRole(int missingAxes, int sparsity, double... vanishingScales) {
        this.vanishingScales = vanishingScales;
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

    /** The prior of tau1 and tau2 has a half-Cauchy factor in each, with one of these scales, all equally likely. */
    public double[] vanishingScales() {
        return vanishingScales.clone();
    }

    /** The log prior of a curve's scales, less its constant. The half-normal factor also tames the Cauchy's tail. */
    public double logScalePrior(double tau1, double tau2) {

        double halfNormal = -0.5 * (square(tau1 / CurvePrior.TAU1_SD) + square(tau2 / CurvePrior.TAU2_SD));
        double factor = 0;
        for (double scale : vanishingScales) {
            factor += square(scale) / ((square(scale) + square(tau1)) * (square(scale) + square(tau2)));
        }
        return vanishingScales.length == 0 ? halfNormal : halfNormal + Math.log(factor);
    }

    private static double square(double value) {
        return value * value;
    }
}
