package dev.bindex.model;

/** The prior on the contrast's curve, and the sampler that goes with it. */
public enum Method {
    /** A proper prior on the curve, sampled with no approximation. The default. */
    EXACT,
    /** The approximate sampler of Park et al. Its intervals are too narrow. */
    PAPER
}
