package dev.bindex.internal.sampler.index;

import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.IndexRole;

/**
 * How much work the update of an index term does, and of which kind. Warm-up sets it from what the chain saw, never from
 * a clock.
 */
final class WalkTuning {
    /** A walk should leave this much correlation between its ends. */
    private static final double WALK_CORRELATION = 0.25;

    /** Below this rate the surrogate is poor somewhere, and short updates are added. */
    private static final double GOOD_CORRECTION_RATE = 0.75;

    /** Below this rate, a wide trial repays a pass of the true likelihood to improve the surrogate. */
    private static final double FAIR_CORRECTION_RATE = 0.82;

    /** Below this rate the surrogate is of little use. */
    private static final double POOR_CORRECTION_RATE = 0.45;

    private static final int LEAST_TELLING_UPDATES = 50;

    private static final int MIN_STEPS = 2;

    /** In steps of Metropolis moves. A longer walk gains less than the other terms' updates would. */
    private static final int MAX_WALK_COST = 20;

    /** A diffuse direction has rare, narrow spikes that no window shows, so its walks are longer than they seem to need. */
    private static final int DIFFUSE_STEPS = 12;

    /** Likewise, many known modes suggest others that the search missed. */
    private static final double COMPONENTS_PER_STEP = 10;

    private static final int COVARIATES_PER_STEP = 8;
    /** Until a window has compared them, gradient moves get a share of p squared over this, as random walks slow down so. */
    private static final double FIRST_GRADIENT_SHARE_DIVISOR = 1000;

    private static final int MAX_SHORT_UPDATES = 6;

    /** Each kind of move keeps a share of the time, since it frees the chain from places where the other sticks. */
    private static final double LEAST_TIME_SHARE = 0.1;

    /** A direction is diffuse if the mean squared sine between its draws is more than this. */
    private static final double DIFFUSE_SPREAD = 0.3;
    /** Under an umbrella the walk must leave narrow modes, as only gradient moves can, and the main effects must follow often. */
    private static final double UMBRELLA_GRADIENT_TIME_SHARE = 0.8;

    private static final double UMBRELLA_WALK_SHARE = 0.35;

    /** The length of each walk. */
    int steps;

    /** The share of steps that are gradient moves. */
    double gradientShare;

    /** Updates with short steps after each full-length one. */
    int shortUpdates = 1;

    /** Whether a frozen surrogate has proved too rough, so that it is to follow the other terms. */
    boolean relinearises;

    /** Whether even that has not helped. */
    boolean surrogateIsPoor;

    /** Whether the direction ranged widely in the last window, or has an umbrella because it once did. */
    boolean isDiffuse;

    private final boolean bothKinds;
    private final int dimension;

    /** The fixed length of a walk by coordinates, whose term is too often vanishing for its record to tell; or 0. */
    private final int coordinateSteps;

    private long updates;
    private long corrected;

    WalkTuning(int dimension, boolean metropolis, boolean gradient, boolean byCoordinate, IndexRole role) {
        coordinateSteps = byCoordinate && !gradient ? coordinateSteps(role) + dimension / COVARIATES_PER_STEP : 0;
        steps = Math.max(MIN_STEPS, coordinateSteps);
        this.dimension = dimension;
        bothKinds = metropolis && gradient;
        gradientShare =
                bothKinds ? Math.min(0.5, dimension * dimension / FIRST_GRADIENT_SHARE_DIVISOR) : gradient ? 1 : 0;
    }

    /** The more of the contrast a term usually holds, the more its mixing matters. */
    private static int coordinateSteps(IndexRole role) {
        return switch (role) {
            case LEADING -> 8;
            case FURTHER -> 5;
            case PROGNOSTIC -> 2;
        };
    }

    /** Hears whether a full-length update passed the correction. */
    void addCorrection(boolean passed) {
        updates++;
        corrected += passed ? 1 : 0;
    }

    void adapt(WalkRecord walks, MoveRecord moves, int components, boolean underUmbrella) {
        // A leapfrog step takes two passes over the rows, and a Metropolis move one.
        double trajectoryCost =
                gradientShare == 0 ? 1 : (1 + 2 * moves.meanLeapfrogSteps()) / CurveStep.DIRECTION_MOVES;
        if (bothKinds && moves.hasBothKinds()) {
            double advantage = moves.meanTrajectoryDistance()
                    / trajectoryCost
                    / (CurveStep.DIRECTION_MOVES * moves.meanMetropolisDistance());
            double timeShare = Math.max(
                    underUmbrella ? UMBRELLA_GRADIENT_TIME_SHARE : LEAST_TIME_SHARE,
                    Math.min(1 - LEAST_TIME_SHARE, 1 / (1 + 1 / (advantage * advantage))));
            gradientShare = timeShare / (timeShare + (1 - timeShare) * trajectoryCost);
        }
        double stepCost = 1 + gradientShare * (trajectoryCost - 1);
        double wanted = steps * Math.log(WALK_CORRELATION) / Math.log(walks.walkCorrelation());
        double spread = walks.directionSpread();
        isDiffuse = underUmbrella || spread > DIFFUSE_SPREAD;
        double length = underUmbrella ? UMBRELLA_WALK_SHARE : 1;
        double least = Math.max(
                1,
                (MIN_STEPS + length * DIFFUSE_STEPS * spread * spread + components / COMPONENTS_PER_STEP) / stepCost);
        double most =
                dimension == 1 ? MIN_STEPS : Math.min(length * MAX_WALK_COST / (stepCost * stepCost) + 0.5, 2 * steps);
        steps = coordinateSteps > 0 ? coordinateSteps : (int) Math.max(least, Math.min(wanted + 0.5, most));
        double correctionRate = (double) corrected / (double) updates;
        shortUpdates = (int) Math.ceil(MAX_SHORT_UPDATES * Math.max(0, 1 - correctionRate / GOOD_CORRECTION_RATE));
        // From a mode of noise, where the surrogate is poor, so long a walk may always be rejected.
        shortUpdates = Math.max(shortUpdates, coordinateSteps > MAX_WALK_COST ? 1 : 0);
        surrogateIsPoor = relinearises && correctionRate < POOR_CORRECTION_RATE;
        // A short window's rate is mostly chance, and that of a chain still on its way.
        relinearises |=
                correctionRate < (updates < LEAST_TELLING_UPDATES ? POOR_CORRECTION_RATE : FAIR_CORRECTION_RATE);
    }

    void startWindow() {
        updates = corrected = 0;
    }

    void sync(StateCodec codec) {
        steps = codec.sync(steps);
        gradientShare = codec.sync(gradientShare);
        shortUpdates = codec.sync(shortUpdates);
        relinearises = codec.sync(relinearises ? 1 : 0) == 1;
        surrogateIsPoor = codec.sync(surrogateIsPoor ? 1 : 0) == 1;
        isDiffuse = codec.sync(isDiffuse ? 1 : 0) == 1;
        updates = codec.sync(updates);
        corrected = codec.sync(corrected);
    }
}
