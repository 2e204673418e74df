/** What the moves share: their interfaces, step sizes, the umbrella and the simplest proposal. Not API. */
@NullMarked
package dev.bindex.internal.sampler.mcmc;

import org.jspecify.annotations.NullMarked;
