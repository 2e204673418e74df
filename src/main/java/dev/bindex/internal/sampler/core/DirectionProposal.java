package dev.bindex.internal.sampler.core;

/** A Metropolis-Hastings proposal for beta. */
public interface DirectionProposal {
    /** Names the point from which a run of proposals starts. */
    default void startAt(double[] beta) {}

    /**
     * Proposes a unit vector, and returns the log of the Hastings factor.
     *
     * @param boldness 1 for the tuned move, or less for a shorter one
     */
    double propose(double[] from, double[] to, double boldness);

    /** Hears whether the last proposal was accepted, and tunes itself on that if adapting. */
    void decided(boolean accepted, boolean adapting);

    void sync(StateCodec codec);
}
