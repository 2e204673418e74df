/** Passes over the rows: the likelihood, and the sufficient statistics of its normal approximation. Not API. */
@NullMarked
package dev.bindex.internal.sampler.likelihood;

import org.jspecify.annotations.NullMarked;
