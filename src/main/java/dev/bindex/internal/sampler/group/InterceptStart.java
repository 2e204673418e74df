package dev.bindex.internal.sampler.group;

import dev.bindex.internal.design.GroupDesign;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.state.Parameters;

/** Where the intercepts start. The search for modes of the other terms knows nothing of groups. */
public final class InterceptStart {
    private static final double TYPICAL_SD = 0.5;
    private static final double LOG_SD_SCATTER = 0.7;
    private static final int MOST_STEPS = 25;
    /** On the link's scale. A full Newton step can overshoot far, as for a group with a large count. */
    private static final double LONGEST_STEP = 1;

    private static final double TOLERANCE = 1e-3;

    private InterceptStart() {}

    /** Gives a point sds from a wide range, and intercepts to suit. It moves the likelihood. */
    public static void disperse(ChainContext context, Parameters point) {
        for (int k = 0; k < point.groupSd.length; k++) {
            boolean shared = k > context.design().scaling().groups().size();
            point.groupSd[k] = shared
                    ? point.groupSd[k - 1]
                    : TYPICAL_SD * Math.exp(LOG_SD_SCATTER * context.random().normal());
        }
        climb(context, point);
    }

    /** Makes another point shrink its intercepts as this one does, so that their densities compare. */
    public static void shrinkAlike(Parameters point, Parameters other) {
        if (point.groupSd.length > 0) {
            SmallVectors.copy(point.groupSd, other.groupSd);
            SmallVectors.copy(point.family, other.family);
        }
    }

    /** Moves the intercepts to their mode given the rest, and returns their log prior there. It moves the likelihood. */
    public static double climb(ChainContext context, Parameters point) {
        double logPrior = 0;
        for (int k = 0; k < point.groupSd.length; k++) {
            context.likelihood().moveTo(point);
            climb(context, point, k);
            logPrior -= SmallVectors.dot(point.intercepts[k], point.intercepts[k])
                    / (2 * point.groupSd[k] * point.groupSd[k]);
        }
        return logPrior;
    }

    private static void climb(ChainContext context, Parameters point, int grouping) {
        Likelihood likelihood = context.likelihood();
        GroupDesign groups = context.design().groups().get(grouping);
        double[] intercepts = point.intercepts[grouping];
        double lambda = point.dispersion() / (point.groupSd[grouping] * point.groupSd[grouping]);
        double[] score = new double[intercepts.length];
        double[] weight = new double[intercepts.length];
        double longest = Double.POSITIVE_INFINITY;
        for (int steps = 0; steps < MOST_STEPS && longest > TOLERANCE; steps++) {
            likelihood.tryIntercepts(grouping, intercepts);
            groups.sum(likelihood.residual(), score);
            groups.sumWeights(likelihood.weight(), weight);
            longest = 0;
            for (int g = 0; g < intercepts.length; g++) {
                double step = (score[g] - lambda * intercepts[g]) / (weight[g] + lambda);
                intercepts[g] += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step));
                longest = Math.max(longest, Math.abs(step));
            }
        }
    }
}
