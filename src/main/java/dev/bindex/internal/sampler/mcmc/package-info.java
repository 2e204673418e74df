/** What both methods' Metropolis steps share: proposals and step sizes. Not API. */
@NullMarked
package dev.bindex.internal.sampler.mcmc;

import org.jspecify.annotations.NullMarked;
