package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;

/** One method's steps in their order. After each sweep, the likelihood holds the contrast of {@link #point}. */
public interface Sweep {
    /** Runs the sweep that has this many before it. Those of the warm-up adapt. */
    void run(long sweepsBefore);

    Parameters point();

    /** The step sizes and the decisions of the moves, which are counted afresh from the end of warm-up. */
    Ledger ledger();

    /** The times that a sweep runs through the moves. */
    int scans();

    /** Saves or restores everything but the random stream. */
    void sync(StateCodec codec);
}
