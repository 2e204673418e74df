package dev.bindex.internal.sampler.index;

import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.state.StateCodec;

/**
 * How much work the update of an index term does. Warm-up raises it where the posterior is hard. It depends only on
 * what the chain saw, never on a clock.
 */
final class WalkTuning {
    /** A walk should leave this much correlation between its ends. */
    private static final double WALK_CORRELATION = 0.25;

    /** Below this rate the surrogate is poor somewhere, and short updates are added. */
    private static final double GOOD_CORRECTION_RATE = 0.75;

    private static final int MIN_STEPS = 2;

    /** A diffuse direction has rare, narrow spikes that no window shows, so its walks are longer than they seem to need. */
    private static final int DIFFUSE_STEPS = 12;

    /** Likewise, many known modes suggest others that the search missed. */
    private static final double COMPONENTS_PER_STEP = 10;

    private static final int MAX_SHORT_UPDATES = 6;

    /** The length of each walk. */
    int steps;

    /** Updates with short steps after each full-length one. */
    int shortUpdates = 1;

    private final int maxSteps;

    WalkTuning(int dimension) {
        steps = MIN_STEPS + dimension / 4;
        maxSteps = dimension == 1 ? MIN_STEPS : 8 + 2 * dimension;
    }

    void adapt(WalkRecord walks, double correctionRate, int components) {
        double wanted = steps * Math.log(WALK_CORRELATION) / Math.log(walks.walkCorrelation());
        double spread = walks.directionSpread();
        double least = MIN_STEPS + DIFFUSE_STEPS * spread * spread + components / COMPONENTS_PER_STEP;
        steps = (int) Math.max(least, Math.min(wanted + 0.5, Math.min(maxSteps, 2 * steps)));
        shortUpdates = (int) Math.ceil(MAX_SHORT_UPDATES * Math.max(0, 1 - correctionRate / GOOD_CORRECTION_RATE));
    }

    void sync(StateCodec codec) {
        steps = codec.sync(steps);
        shortUpdates = codec.sync(shortUpdates);
    }
}
