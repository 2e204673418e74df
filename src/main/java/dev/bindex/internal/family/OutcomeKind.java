package dev.bindex.internal.family;

/** The values that an outcome takes, which settle how it is read from a table and summed up without a model. */
public enum OutcomeKind {
    /** An event or its absence, coded 1 and 0. */
    EVENT,
    /** A number of events, over an exposure if there is one. */
    COUNT,
    /** A number in units of its own. The sampler sees it standardised. */
    MEASUREMENT,
    /** A time, with a status that says whether it ended in the event or was censored. */
    TIME_TO_EVENT,
    /** One of several ordered levels. */
    LEVEL
}
