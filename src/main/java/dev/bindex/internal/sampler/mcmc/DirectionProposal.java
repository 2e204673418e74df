package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;

/** A Metropolis-Hastings proposal for beta, which may move tau2 with it. */
public interface DirectionProposal {
    /** Names the direction from which a run of proposals starts. */
    default void startAt(double[] beta) {}

    /**
     * Writes a proposed beta and tau2, and returns the log of the Hastings factor.
     *
     * @param stepScale 1 for the tuned move, or less for a shorter one
     */
    double propose(IndexParameters from, IndexParameters to, double stepScale);

    /** Hears whether the last proposal was accepted, and tunes itself on that if adapting. */
    void decided(boolean accepted, boolean adapting);

    /** Hears that a window of warm-up has ended. */
    default void closeWindow() {}

    void sync(StateCodec codec);
}
