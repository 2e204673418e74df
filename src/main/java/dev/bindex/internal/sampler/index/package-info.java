/** The exact method's update of an index term: a surrogate transition on its direction, scales and curve. Not API. */
@NullMarked
package dev.bindex.internal.sampler.index;

import org.jspecify.annotations.NullMarked;
