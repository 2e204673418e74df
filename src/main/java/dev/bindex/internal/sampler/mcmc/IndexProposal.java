package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.sampler.state.IndexParameters;

/** A Metropolis-Hastings proposal for an index term's direction, window or scales. */
public interface IndexProposal {
    /**
     * Changes {@code to}, which comes as a copy of {@code from}, and returns the log of the Hastings factor. That is minus
     * infinity for a point outside the support.
     *
     * @param scale 1 for the usual proposal, or less for a local one that is so much shorter than usual
     */
    double propose(IndexParameters from, IndexParameters to, double scale);

    /** What decides on the last proposal. */
    Acceptance acceptance();
}
