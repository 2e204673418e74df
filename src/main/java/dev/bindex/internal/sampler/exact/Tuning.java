package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.state.StateCodec;

/**
 * How much work a sweep does. Warm-up raises it where the posterior is hard, so that a draw is worth about the same in
 * every trial. It depends only on what the chain saw, never on a clock.
 */
final class Tuning {
    /** A walk should leave this much correlation between its ends. */
    private static final double WALK_CORRELATION = 0.25;

    /** A sweep should leave no more than this between one draw and the next. */
    private static final double SWEEP_CORRELATION = 0.65;

    /** Below this rate the surrogate is poor somewhere, and cautious updates are added. */
    private static final double GOOD_CORRECTION_RATE = 0.75;

    private static final int MIN_STRIDES = 2;
    /** A diffuse direction has rare, narrow spikes that no window shows, so its walks are longer than they seem to need. */
    private static final int DIFFUSE_STRIDES = 12;

    /** Likewise, many known peaks suggest others that the search missed. */
    private static final double COMPONENTS_PER_STRIDE = 10;

    private static final int MAX_ROUNDS = 16;
    private static final int MAX_CAUTIOUS = 6;

    /** The length of each walk. */
    int strides;

    /** Cautious curve updates after each full-length one. */
    int cautious = 1;

    /** Rounds of all the steps in a sweep. */
    int rounds = 1;

    private final int maxStrides;

    Tuning(int indexCount) {
        strides = MIN_STRIDES + indexCount / 4;
        maxStrides = indexCount == 1 ? MIN_STRIDES : 8 + 2 * indexCount;
    }

    /** Early windows still drift, which looks like slow mixing, so rounds are added only once {@code settled}. */
    void adapt(Window window, int components, boolean settled) {
        double wanted = strides * Math.log(WALK_CORRELATION) / Math.log(window.walks.walkCorrelation());
        double spread = window.walks.directionSpread();
        double least = MIN_STRIDES + DIFFUSE_STRIDES * spread * spread + components / COMPONENTS_PER_STRIDE;
        strides = (int) Math.max(least, Math.min(wanted + 0.5, Math.min(maxStrides, 2 * strides)));
        cautious = (int) Math.ceil(MAX_CAUTIOUS * Math.max(0, 1 - window.correctionRate() / GOOD_CORRECTION_RATE));
        if (settled) {
            double slowest = Math.min(0.999, Math.max(0.01, window.slowestCorrelation()));
            rounds = (int) Math.min(MAX_ROUNDS, Math.ceil(Math.log(SWEEP_CORRELATION) / Math.log(slowest)));
        }
    }

    void sync(StateCodec codec) {
        strides = codec.sync(strides);
        cautious = codec.sync(cautious);
        rounds = codec.sync(rounds);
    }
}
