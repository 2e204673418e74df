package dev.bindex.model;

/** The distribution of the outcome, with its link. */
public enum Family {
    /** A 0/1 outcome on the logit scale. The contrast is a log odds ratio. */
    BINOMIAL,
    /** A continuous outcome. The contrast is a difference in means, in the outcome's units. */
    GAUSSIAN,
    /** A count on the log scale, with an optional exposure. The contrast is a log rate ratio. */
    POISSON,
    /**
     * A time to an event, right-censored, with proportional hazards and a flexible baseline. The contrast is a log hazard
     * ratio, and the expected outcome is the risk by the horizon.
     */
    SURVIVAL,
    /**
     * Up to 50 ordered levels, with proportional odds. The contrast is the log odds ratio of a higher level, and the expected
     * outcome is the expected rank, from 1.
     */
    ORDINAL,
    /** A count that may vary more than a Poisson one, with an optional exposure. The contrast is a log rate ratio. */
    NEGATIVE_BINOMIAL,
    /** A continuous outcome with t errors, which resists outliers. The contrast is a difference in location. */
    STUDENT
}
