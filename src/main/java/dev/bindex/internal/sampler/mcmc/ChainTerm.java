package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.design.IndexGuard;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;
import org.jspecify.annotations.Nullable;

/**
 * One index term, as a chain's moves are told of it: where it is, its rows, and its prior. Moves take the prior from here
 * alone, so that all of them see the weight of an {@link Umbrella} that is running.
 */
public final class ChainTerm {
    private final int position;
    private final IndexDesign design;
    private final CurvePrior curvePrior;
    private final DirectionPrior directionPrior;
    private final @Nullable Leverage leverage;

    @Nullable
    Umbrella umbrella;

    /** For the term at this position in {@link Design#indexTerms}. */
    public ChainTerm(ChainContext context, int position) {
        this.position = position;
        design = context.design().indexTerms().get(position);
        curvePrior = new CurvePrior(context.design().basis(), design.role(), design.curves());
        directionPrior = context.directionPrior(position);
        IndexGuard guard = design.guard();
        leverage = guard == null ? null : new Leverage(context, design, guard);
    }

    public int position() {
        return position;
    }

    public IndexDesign design() {
        return design;
    }

    public CurvePrior curvePrior() {
        return curvePrior;
    }

    /** The term's part of a point. */
    public IndexParameters in(Parameters point) {
        return point.indices[position];
    }

    public IndexParameters newParameters() {
        return new IndexParameters(design.dimension(), curvePrior.size());
    }

    /** The name under which one of the term's moves is reported. */
    public String nameOf(String move) {
        return "term" + (position + 1) + "." + move;
    }

    /** Whether the prior allows this direction and window. That can take a pass over the rows, so ask it last. */
    public boolean allows(IndexParameters at) {
        return leverage == null || leverage.allows(at);
    }

    /**
     * Takes out of a curve the level or the line that another term owns. A guarded prognostic curve has neither over the
     * patients, so that m is the main effect's best linear fit, whatever the curves do.
     */
    public void removeMissingAxes(IndexParameters at) {
        for (int k = 0; k < curvePrior.missingAxes() * curvePrior.curves(); k++) {
            SmallVectors.removeComponent(curvePrior.axis(k), at.gamma);
        }
        if (leverage != null && design.role() == IndexRole.PROGNOSTIC) {
            leverage.removeLine(at);
        }
    }

    /** The log prior of the direction, tau1 and tau2, less its constant, plus the log weight of any running umbrella. */
    public double logPrior(IndexParameters at) {
        return directionPrior.logAxialDensity(at.beta)
                + design.prior().logScaleDensity(at.tau1, at.tau2)
                + (umbrella == null ? 0 : umbrella.logWeight(at));
    }
}
