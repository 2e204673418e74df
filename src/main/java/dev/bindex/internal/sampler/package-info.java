/** One Markov chain of either method. Its sweeps and steps are in the packages below. Not API. */
@NullMarked
package dev.bindex.internal.sampler;

import org.jspecify.annotations.NullMarked;
