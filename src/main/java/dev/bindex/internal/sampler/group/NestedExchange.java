package dev.bindex.internal.sampler.group;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.GroupPrior;

/**
 * A blocked Gibbs update for nested groupings, such as patients within sites. The data see only the sum of a patient's and
 * their site's intercepts. Given those sums, the outer sd moves with the outer intercepts integrated out, and then they are drawn.
 */
final class NestedExchange implements Move {
    private static final int SD_STEPS = 4;

    private final Likelihood likelihood;
    private final Randomness random;
    private final int inner;
    private final int outer;
    private final int[] parents;
    private final double[] members;
    /** In each outer group, the mean of its members' sums. */
    private final double[] mean;

    private final StepSize stepSize;

    NestedExchange(ChainContext context, int inner, int outer, int[] parents, Ledger ledger) {
        this.inner = inner;
        this.outer = outer;
        this.parents = parents;
        likelihood = context.likelihood();
        random = context.random();
        members = new double[context.design().groups().get(outer).count()];
        mean = new double[members.length];
        for (int parent : parents) {
            members[parent]++;
        }
        stepSize = ledger.stepSize(GroupMoves.name(outer, "nested_sd"), GroupSdUpdate.sdStep(members.length));
    }

    @Override
    public void run(Parameters point) {
        double[] inside = point.intercepts[inner];
        double[] outside = point.intercepts[outer];
        SmallVectors.copy(outside, mean);
        for (int g = 0; g < inside.length; g++) {
            mean[parents[g]] += inside[g] / members[parents[g]];
            inside[g] += outside[parents[g]];
        }
        double innerVariance = point.groupSd[inner] * point.groupSd[inner];
        double sd = moveSd(point.groupSd[outer], innerVariance);
        point.groupSd[outer] = sd;
        for (int g = 0; g < outside.length; g++) {
            double noise = innerVariance / members[g];
            double share = sd * sd / (sd * sd + noise);
            outside[g] = share * mean[g] + Math.sqrt(share * noise) * random.normal();
        }
        for (int g = 0; g < inside.length; g++) {
            inside[g] -= outside[parents[g]];
        }
        // Only rounding has changed the linear predictor, but a restored chain must find the same bits.
        likelihood.moveTo(point);
    }

    private double moveSd(double from, double innerVariance) {
        double sd = from;
        double logDensity = logMarginal(sd, innerVariance);
        for (int step = 0; step < SD_STEPS; step++) {
            double proposed = Math.abs(sd + stepSize.value() * random.normal());
            double there = logMarginal(proposed, innerVariance);
            if (stepSize.acceptance().accepts(there - logDensity)) {
                sd = proposed;
                logDensity = there;
            }
        }
        return sd;
    }

    private double logMarginal(double sd, double innerVariance) {
        double sum = GroupPrior.logDensity(sd);
        for (int g = 0; g < mean.length; g++) {
            double variance = sd * sd + innerVariance / members[g];
            sum -= 0.5 * (Math.log(variance) + mean[g] * mean[g] / variance);
        }
        return sum;
    }
}
