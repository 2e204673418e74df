/** The exact sampler: moves under a cheap Gaussian surrogate, corrected by the true likelihood. Not API. */
@NullMarked
package dev.bindex.internal.sampler.exact;

import org.jspecify.annotations.NullMarked;
