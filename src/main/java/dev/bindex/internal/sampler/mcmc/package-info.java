/** What the updates share: their interfaces, step sizes and the simplest proposal. Not API. */
@NullMarked
package dev.bindex.internal.sampler.mcmc;

import org.jspecify.annotations.NullMarked;
