package dev.bindex.internal.term;

import java.util.List;

/**
 * The prior on how much an index term does: its scales, the number of its covariates, and its zoom.
 *
 * @param scales a mixture for tau1 and tau2
 * @param sparsity a sparse direction uses s covariates with a probability proportional to s to the minus this
 * @param loneWeight a further factor in that probability where s is 1
 */
public record TermPrior(List<Scale> scales, int sparsity, double loneWeight, double mostLogZoom) {
    /** A prognostic curve leaves its line to the main effects, which cannot follow that line's flat ends in a narrow window. */
    private static final double MOST_PROGNOSTIC_LOG_ZOOM = 0.5;

    private static final double WIDE = Double.POSITIVE_INFINITY;
    private static final double SPIKE = 0.01;
    private static final double SLAB = 0.15;
    private static final double PROGNOSTIC_SLAB = 0.05;

    /** In sds of a measured outcome, where a trial can tell far smaller effects from none than on the scale of a ratio. */
    private static final double MEASURED_SPIKE = 0.003;

    /** In the contrast, one covariate's index is still worth having for a sharp step or a steep tail, which its own term blurs. */
    private static final double LONE_WEIGHT = 0.1;

    /**
     * One part of the mixture. The density of each tau is half-normal, times a half-Cauchy factor with this scale, which lets
     * the term vanish unless the data need it. An infinite scale stands for no such factor.
     */
    public record Scale(double cauchy, double weight) {
        private double factor(double tau1, double tau2) {
            if (cauchy == WIDE) {
                return weight / (CurvePrior.TAU1_SD * CurvePrior.TAU2_SD);
            }
            double square = cauchy * cauchy;
            return weight * 2 / Math.PI * square / ((square + tau1 * tau1) * (square + tau2 * tau2));
        }
    }

    /** The prior in a model without additive terms. */
    public static TermPrior of(IndexRole role) {
        List<Scale> scales =
                switch (role) {
                    case LEADING -> List.of(new Scale(WIDE, 1));
                    case FURTHER -> List.of(new Scale(SPIKE, 0.5), new Scale(SLAB, 0.5));
                    case PROGNOSTIC -> List.of(new Scale(PROGNOSTIC_SLAB, 1));
                };
        return new TermPrior(scales, role == IndexRole.LEADING ? 1 : 2, 1, WindowPrior.MOST_LOG_ZOOM);
    }

    /**
     * Beside additive terms an index term is needed less often.
     *
     * @param covered whether they are on its side of the model, where an index of one covariate competes with them
     */
    public static TermPrior besideAdditive(IndexRole role, boolean measured, boolean covered) {
        TermPrior alone = of(role);
        List<Scale> scales = !measured || role == IndexRole.PROGNOSTIC
                ? alone.scales
                : role == IndexRole.LEADING
                        ? List.of(new Scale(MEASURED_SPIKE, 0.5), new Scale(WIDE, 0.5))
                        : List.of(new Scale(MEASURED_SPIKE, 0.75), new Scale(SLAB, 0.25));
        return new TermPrior(
                scales,
                alone.sparsity,
                !covered ? 1 : role == IndexRole.PROGNOSTIC ? 0 : LONE_WEIGHT,
                role == IndexRole.PROGNOSTIC ? MOST_PROGNOSTIC_LOG_ZOOM : alone.mostLogZoom);
    }

    /** For a trial that has no two covariates to combine. */
    public TermPrior allowingOneCovariate() {
        return new TermPrior(scales, sparsity, 1, mostLogZoom);
    }

    /** Less its constant. */
    public double logScaleDensity(double tau1, double tau2) {
        double line = tau1 / CurvePrior.TAU1_SD;
        double bend = tau2 / CurvePrior.TAU2_SD;
        double factor = 0;
        for (int k = 0; k < scales.size(); k++) {
            factor += scales.get(k).factor(tau1, tau2);
        }
        return -0.5 * (line * line + bend * bend) + (factor == 1 ? 0 : Math.log(factor));
    }

    /** The weight of a sparse direction's using this many covariates. */
    public double sizeWeight(int size) {
        return size == 1 ? loneWeight : Math.pow(size, -sparsity);
    }
}
