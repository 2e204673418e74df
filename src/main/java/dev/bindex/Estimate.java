package dev.bindex;

import java.io.Serializable;

/**
 * The posterior of one quantity. Immutable and thread-safe.
 *
 * @param mean the posterior mean
 * @param sd the posterior standard deviation
 * @param lower the 2.5% quantile
 * @param upper the 97.5% quantile
 */
public record Estimate(double mean, double sd, double lower, double upper) implements Serializable {}
