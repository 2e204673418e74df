package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.proposal.AxialShape;
import dev.bindex.internal.sampler.proposal.MixtureFit;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.IndexRole;
import java.util.Arrays;
import java.util.List;

/** Learns the settings of one index term's moves. */
final class TermWarmup {
    /** In more dimensions jumps are hardly ever accepted, and a mixture costs p cubed to fit. */
    private static final int MOST_MIXTURE_DIMENSION = 24;

    /** A walk should leave this much correlation between its ends. */
    private static final double WALK_CORRELATION = 0.2;

    /** In Metropolis strides. A longer walk gains less than the other terms' moves would. */
    private static final int LONGEST_WALK = 12;

    /** A direction that is as diffuse as can be gets this many more. */
    private static final int DIFFUSE_WALK = 7;

    /** Roughly, in Metropolis strides. */
    private static final double TRAJECTORY_COST = 4;

    /** Where this share of the mixture's jumps is accepted, half the strides are gradient moves. */
    private static final double EVEN_JUMP_RATE = 0.06;

    /** Jumps keep this share, so that their rate stays known. Gradient moves with less are dropped, along with their copy of the rows. */
    private static final double LEAST_SHARE = 0.03;

    /** Under an umbrella the walk must leave narrow modes that the mixture lacks, as only gradient moves can. */
    private static final double UMBRELLA_GRADIENT_SHARE = 0.5;

    /** If fewer walks than this pass the correction, the surrogate is poor, and a joint trajectory or short transitions are added. */
    private static final double POOR_CORRECTION_RATE = 0.45;

    private static final int MOST_SHORT_TRANSITIONS = 6;

    /** A direction is diffuse if the mean squared sine between its draws is more than this. */
    private static final double DIFFUSE_SPREAD = 0.3;

    /** The umbrella's knee is this many sds above the mean of the roughness's root, which leaves about a third of the draws beyond. */
    private static final double KNEE_SDS = 0.4;

    private final ChainContext context;
    private final ChainTerm term;
    private final TermTuning tuning;
    private final boolean sparse;
    /** Whether the term is the paper's: dense, with a level, and in the paper's window. */
    private final boolean plain;

    private WalkRecord walks;
    private double spread;

    /** The count, the sum and the sum of squares of the roughness's root, over the settled windows. */
    private final double[] roots = new double[3];

    TermWarmup(ChainContext context, ChainTerm term, TermTuning tuning) {
        this.context = context;
        this.term = term;
        this.tuning = tuning;
        sparse = context.design().settings().extensions().sparse();
        plain = isLeading() && !term.design().windowed() && !sparse;
        walks = new WalkRecord(dimension());
    }

    Move watching(Move transition) {
        IndexParameters before = term.newParameters();
        return point -> {
            before.set(term.in(point));
            transition.run(point);
            walks.visit(term.in(point));
            if (!Arrays.equals(before.gamma, term.in(point).gamma)) {
                walks.walked(before, term.in(point));
            }
        };
    }

    /** Takes the point after a sweep of a settled window. */
    void observe(Parameters point) {
        double roughness = term.in(point).roughness();
        roots[0]++;
        roots[1] += Math.sqrt(roughness);
        roots[2] += roughness;
    }

    /** Proposes around these modes of the direction from now on, if a mixture suits the term. */
    void useModes(List<Mode> modes) {
        if (plain && dimension() > 1 && dimension() <= MOST_MIXTURE_DIMENSION) {
            tuning.mixture.addAll(MixtureFit.around(modes, term.curvePrior()));
        }
    }

    /** Ends a window, and revises the settings if it was long enough to learn from. Visits are kept once the chain has settled. */
    void closeWindow(Ledger ledger, WarmupSchedule schedule) {
        if (schedule.isInformative()) {
            spread = walks.directionSpread();
            chooseMoves(ledger);
            tuning.walkLength = tuning.joint ? 1 : walkLength();
            refitProposal();
        }
        if (schedule.isSettled()) {
            walks.forgetWalks();
        } else {
            walks = new WalkRecord(dimension());
        }
    }

    private void chooseMoves(Ledger ledger) {
        double passed = ledger.acceptanceRate(term.nameOf("correction"));
        // A chain that has just found a new mode has one poor window, so the cheaper answer is tried first.
        boolean poorBefore = tuning.joint || tuning.shortTransitions > 0;
        tuning.joint = plain && tuning.suitsGradients && poorBefore && passed < POOR_CORRECTION_RATE;
        tuning.shortTransitions = tuning.joint
                ? 0
                : (int) Math.ceil(MOST_SHORT_TRANSITIONS * Math.max(0, 1 - passed / POOR_CORRECTION_RATE));
        double jumps = ledger.acceptanceRate(term.nameOf("jump")) / EVEN_JUMP_RATE;
        if (tuning.suitsGradients && !tuning.mixture.isEmpty() && !Double.isNaN(jumps)) {
            double share = Math.min(
                    1 - LEAST_SHARE,
                    Math.max(1 / (1 + jumps * jumps), tuning.hasUmbrella() ? UMBRELLA_GRADIENT_SHARE : 0));
            tuning.gradientShare = share < LEAST_SHARE ? 0 : share;
        }
    }

    private int walkLength() {
        if (sparse) {
            // Such a term often vanishes, and then walks freely, which says nothing of how it mixes when it matters.
            // Beside additive terms a prognostic one has to search among pairs of covariates.
            boolean searches =
                    term.design().role() == IndexRole.FURTHER || term.design().guard() != null;
            return dimension() / 8 + (isLeading() ? 8 : searches ? 5 : 2);
        }
        double wanted = tuning.walkLength * Math.log(WALK_CORRELATION) / Math.log(walks.walkCorrelation());
        double cost = 1 + tuning.gradientShare * (TRAJECTORY_COST - 1);
        double most = dimension() == 1 ? 2 : Math.min(2 * tuning.walkLength, LONGEST_WALK / cost);
        // A diffuse direction has rare, narrow modes that no window shows. Unless an umbrella sees to those, its walks
        // are longer.
        double least = 2 + (tuning.hasUmbrella() ? 0 : DIFFUSE_WALK * spread * spread);
        return (int) Math.max(1, Math.round(Math.max(least / cost, Math.min(wanted, most))));
    }

    private void refitProposal() {
        if (!tuning.mixture.isEmpty()) {
            List<AxialShape> refitted = MixtureFit.refit(context, tuning.mixture, walks);
            tuning.mixture.clear();
            tuning.mixture.addAll(refitted);
        }
        // Half the proposals of a covariate go by how much each was in use, and half evenly.
        double[] inclusion = walks.inclusion();
        double total = SmallVectors.sum(inclusion);
        Arrays.setAll(tuning.appeal, j -> 1 + dimension() * inclusion[j] / total);
    }

    /** Sets an umbrella over a leading term that can wander among enough covariates to meet modes of noise. */
    void chooseUmbrella(boolean expectsNoise) {
        boolean suits = isLeading()
                && term.design().guard() == null
                && dimension() >= TermTuning.LEAST_GRADIENT_DIMENSION
                && !tuning.joint;
        if (suits && (tuning.hasUmbrella() || (expectsNoise && (!plain || spread > DIFFUSE_SPREAD)))) {
            double mean = roots[1] / roots[0];
            double root = mean + KNEE_SDS * Math.sqrt(Math.max(0, roots[2] / roots[0] - mean * mean));
            tuning.umbrellaKnee = root * root;
        } else {
            tuning.umbrellaKnee = Double.POSITIVE_INFINITY;
        }
    }

    private boolean isLeading() {
        return term.design().role() == IndexRole.LEADING;
    }

    private int dimension() {
        return term.design().dimension();
    }

    void sync(StateCodec codec) {
        walks.sync(codec);
        spread = codec.sync(spread);
        codec.sync(roots);
    }
}
