package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.IndexGuard;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.group.InterceptStart;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.proposal.MixtureFit;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.start.ModeFinder;
import dev.bindex.internal.sampler.start.ModeSearch;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the exact method's chains start, and the one search for modes of the direction that they share. Thread-safe. */
public final class ExactStart {
    /** The search for modes fits the paper's model, whose one index term is at this position. */
    static final int SEARCHED_TERM = 0;

    /** This ridge penalty stands in for the prior on gamma during the search. */
    private static final double RIDGE = 0.25;

    /** Main effects start this many posterior sds from their mode, on average. */
    private static final double SCATTER = 1.5;

    /** A start costs about p squared, and the search may spend this in all. Among many covariates random starts find only noise. */
    private static final int SEARCH_BUDGET = 15_000;

    private static final int LEAST_STARTS = 3;

    /** A narrow mode must be higher by this many times its log Occam factor. It may be fitted noise, which a chain is slow to leave. */
    private static final double OCCAM_WEIGHT = 2;

    /** The terms after the first start with no curve, and with scales this small. */
    private static final double VANISHED_TAU = 0.05;

    /** A guarded term tries this many random starts, with zooms that every prior allows. */
    private static final int MOST_TRIES = 200;

    private static final double MOST_START_LOG_ZOOM = 0.5;
    private static final double SLIGHT = 0.01;

    private final Supplier<ChainContext> searchContext;
    private @Nullable List<Mode> modes;

    /** The search runs on first use, in a context whose random stream is no chain's. */
    public ExactStart(Supplier<ChainContext> searchContext) {
        this.searchContext = searchContext;
    }

    /** A uniformly random direction with its best curve, scattered main effects, and scales from a wide range. It moves the likelihood. */
    static Parameters dispersed(ChainContext context) {
        ModeFinder finder = new ModeFinder(context);
        Parameters start = finder.withoutEffect();
        for (int k = 0; k < start.indices.length; k++) {
            IndexParameters term = start.indices[k];
            drawIndex(context, new ChainTerm(context, k), term);
            term.tau1 = term.tau2 = VANISHED_TAU;
        }
        start = finder.alongDirection(start, RIDGE, SCATTER);
        start.leading().tau1 = CurvePrior.TAU1_SD * Math.exp(context.random().normal());
        start.leading().tau2 =
                CurvePrior.TAU2_SD / 2 * Math.exp(context.random().normal());
        InterceptStart.disperse(context, start);
        return start;
    }

    /** The first term of each kind starts along any steep trend, since the additive terms would take the part of it that leads there. */
    private static void drawIndex(ChainContext context, ChainTerm term, IndexParameters at) {
        IndexGuard guard = term.design().guard();
        int before = term.position() - 1;
        boolean first = term.design().role() != IndexRole.FURTHER
                && (before < 0
                        || context.design().indexTerms().get(before).role()
                                != term.design().role());
        if (guard != null && first && !guard.trends().isEmpty()) {
            List<double[]> trends = guard.trends();
            SmallVectors.copy(trends.get((int) (context.random().uniform() * trends.size())), at.beta);
            fillSupport(context, term, at.beta, SLIGHT);
            return;
        }
        int tries = 0;
        do {
            if (context.design().settings().extensions().sparse()) {
                Arrays.fill(at.beta, 0);
                fillSupport(context, term, at.beta, 1);
            } else if (at.beta.length > 1) {
                context.random().fillDirection(at.beta);
            }
            if (tries > 0 && term.design().windowed()) {
                at.zoom = Math.exp(MOST_START_LOG_ZOOM * context.random().uniform());
            }
        } while (!term.allows(at) && ++tries < MOST_TRIES);
    }

    /** Gives random covariates this coefficient until the direction has as many as its prior favours. */
    private static void fillSupport(ChainContext context, ChainTerm term, double[] beta, double coefficient) {
        int least = term.design().prior().loneWeight() < 1 ? 2 : 1;
        while (Arrays.stream(beta).filter(value -> value != 0).count() < least) {
            int j = (int) (context.random().uniform() * beta.length);
            beta[j] = beta[j] == 0 ? coefficient : beta[j];
        }
        SmallVectors.normalise(beta);
    }

    /** The modes, highest first. They are never to be modified. */
    synchronized List<Mode> modes() {
        if (modes == null) {
            ChainContext context = searchContext.get();
            int p = context.indexCount();
            modes = ModeSearch.find(
                    context,
                    RIDGE,
                    MixtureFit.affordableModes(context.design().rows(), p),
                    Math.max(LEAST_STARTS, Math.min(ModeSearch.MOST_STARTS, SEARCH_BUDGET / (p * p))));
        }
        return modes;
    }

    /** Moves a point to the highest mode if it lies lower than a posterior draw plausibly would. It moves the likelihood. */
    void rescue(ChainContext context, Parameters point) {
        Mode highest = modes().get(0);
        Parameters mode = highest.point().copy();
        IndexParameters index = mode.leading();
        InterceptStart.shrinkAlike(point, mode);
        double plausibleDrop =
                index.beta.length + index.gamma.length + mode.m.length + OCCAM_WEIGHT * highest.logNarrowness();
        if (logDensity(context, mode) - logDensity(context, point.copy()) > plausibleDrop) {
            index.tau1 = CurvePrior.TAU1_SD;
            index.tau2 = new ChainTerm(context, SEARCHED_TERM).curvePrior().typicalTau2(index.gamma);
            for (int k = 1; k < mode.indices.length; k++) {
                mode.indices[k].tau1 = mode.indices[k].tau2 = VANISHED_TAU;
            }
            point.set(mode);
        }
    }

    /** Also sets any intercepts and the family's own parameters to their best values. */
    private static double logDensity(ChainContext context, Parameters point) {
        return InterceptStart.climb(context, point)
                + context.likelihood()
                        .family()
                        .maximise(point.family, context.likelihood().moveTo(point))
                + context.directionPrior().logAxialDensity(point.leading().beta);
    }
}
