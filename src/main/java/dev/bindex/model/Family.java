package dev.bindex.model;

/** The distribution of the outcome, with its canonical link. */
public enum Family {
    /** A 0/1 outcome on the logit scale. The contrast is a log odds ratio. */
    BINOMIAL,
    /** A continuous outcome. The contrast is a difference in means, in the outcome's units. */
    GAUSSIAN,
    /** A count on the log scale, with an optional exposure. The contrast is a log rate ratio. */
    POISSON
}
