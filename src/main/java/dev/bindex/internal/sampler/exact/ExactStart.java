package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.VarianceStep;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.start.ModeFinder;
import dev.bindex.internal.sampler.start.ModeSearch;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.List;

/** Where an exact chain starts, and its own search for the peaks of the direction. Both move the likelihood. */
final class ExactStart {
    /** Stands in for the prior on gamma while searching. */
    private static final double RIDGE = 0.25;

    /** Main effects start this many posterior sds from their mode, on average. */
    private static final double SCATTER = 1.5;

    private ExactStart() {}

    /** A uniformly random direction with its best curve, scattered main effects, and scales from a wide range. */
    static Parameters dispersed(ChainContext context) {
        ModeFinder climber = new ModeFinder(context);
        Parameters start = climber.withoutEffect();
        if (start.beta.length > 1) {
            context.random().fillDirection(start.beta);
        }
        start = climber.alongDirection(start, RIDGE, SCATTER);
        start.tau1 = CurvePrior.TAU1_SD * Math.exp(context.random().normal());
        start.tau2 = CurvePrior.TAU2_SD / 2 * Math.exp(context.random().normal());
        return start;
    }

    /** Finds the peaks, and moves the point to the highest if it lies lower than a posterior draw plausibly would. */
    static List<Mode> findPeaks(ChainContext context, Parameters point) {
        VarianceStep variance = new VarianceStep(context);
        double here = variance.maximise(point.copy(), context.likelihood().moveTo(point))
                + context.directionPrior().logAxialDensity(point.beta);
        List<Mode> peaks = ModeSearch.find(
                context, RIDGE, MixtureFit.affordablePeaks(context.design().rows(), context.indexCount()));
        Parameters peak = peaks.get(0).point().copy();
        double there = variance.maximise(peak, context.likelihood().moveTo(peak))
                + context.directionPrior().logAxialDensity(peak.beta);
        if (there - here > point.beta.length + point.gamma.length + point.m.length) {
            peak.tau1 = CurvePrior.TAU1_SD;
            peak.tau2 = new CurvePrior(context.design().basis()).typicalTau2(peak.gamma);
            point.set(peak);
        }
        return peaks;
    }
}
