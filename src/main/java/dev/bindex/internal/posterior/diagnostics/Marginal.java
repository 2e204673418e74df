package dev.bindex.internal.posterior.diagnostics;

import java.io.Serializable;

/** One quantity's posterior mean, sd and 95% interval, with its diagnostics; those are NaN where undefined. */
public record Marginal(
        String name, double mean, double sd, double lower, double upper, double rhat, double essBulk, double essTail)
        implements Serializable {
    /** The probability on each side of a reported interval. */
    public static final double INTERVAL_TAIL = 0.025;
}
