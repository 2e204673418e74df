package dev.bindex;

import java.io.Serializable;

/**
 * A named quantity with its posterior and its convergence diagnostics, defined as in R's {@code posterior} package. A
 * diagnostic is NaN where the quantity is constant or has too few draws. Immutable and thread-safe.
 *
 * @param name such as {@code beta[age]}, {@code m[age]} or {@code delta[17]}
 * @param estimate the posterior
 * @param rhat the rank-normalised split R-hat; near 1 when the chains agree
 * @param essBulk the effective sample size for the centre of the posterior
 * @param essTail the effective sample size for its 5% and 95% quantiles
 */
public record Parameter(String name, Estimate estimate, double rhat, double essBulk, double essTail)
        implements Serializable {}
