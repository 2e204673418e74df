/** Measures the sampler's speed on a given trial. */
@NullMarked
package dev.bindex.internal.bench;

import org.jspecify.annotations.NullMarked;
