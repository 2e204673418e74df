/** The Metropolis-within-Gibbs sampler of Park et al. Not API. */
@NullMarked
package dev.bindex.internal.sampler.paper;

import org.jspecify.annotations.NullMarked;
