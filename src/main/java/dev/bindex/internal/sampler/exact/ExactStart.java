package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.family.FamilyUpdate;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.proposal.MixtureFit;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.start.ModeFinder;
import dev.bindex.internal.sampler.start.ModeSearch;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import java.util.List;

/** Where an exact chain starts, and its own search for the modes of the direction. Both move the likelihood. */
final class ExactStart {
    /** Stands in for the prior on gamma while searching. */
    private static final double RIDGE = 0.25;

    /** Main effects start this many posterior sds from their mode, on average. */
    private static final double SCATTER = 1.5;

    private ExactStart() {}

    /** A uniformly random direction with its best curve, scattered main effects, and scales from a wide range. */
    static Parameters dispersed(ChainContext context) {
        ModeFinder finder = new ModeFinder(context);
        Parameters start = finder.withoutEffect();
        if (start.leading().beta.length > 1) {
            context.random().fillDirection(start.leading().beta);
        }
        start = finder.alongDirection(start, RIDGE, SCATTER);
        start.leading().tau1 = CurvePrior.TAU1_SD * Math.exp(context.random().normal());
        start.leading().tau2 =
                CurvePrior.TAU2_SD / 2 * Math.exp(context.random().normal());
        return start;
    }

    /** Finds the modes, and moves the point to the highest if it lies lower than a posterior draw plausibly would. */
    static List<Mode> findModes(ChainContext context, Parameters point) {
        FamilyUpdate family = context.newFamilyUpdate();
        double here = family.maximise(point.copy().family, context.likelihood().moveTo(point))
                + context.directionPrior().logAxialDensity(point.leading().beta);
        List<Mode> modes = ModeSearch.find(
                context, RIDGE, MixtureFit.affordableModes(context.design().rows(), context.indexCount()));
        Parameters mode = modes.get(0).point().copy();
        double there = family.maximise(mode.family, context.likelihood().moveTo(mode))
                + context.directionPrior().logAxialDensity(mode.leading().beta);
        if (there - here > point.leading().beta.length + point.leading().gamma.length + point.m.length) {
            mode.leading().tau1 = CurvePrior.TAU1_SD;
            mode.leading().tau2 = new CurvePrior(context.design().basis()).typicalTau2(mode.leading().gamma);
            point.set(mode);
        }
        return modes;
    }
}
