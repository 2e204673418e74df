/** Fisher scoring, and the search for penalised maximum-likelihood fits that start a chain. Not API. */
@NullMarked
package dev.bindex.internal.sampler.start;

import org.jspecify.annotations.NullMarked;
