/** General routines outside the sampler's loop: moments, ranks and symmetric matrices. Not API. */
@NullMarked
package dev.bindex.internal.numeric;

import org.jspecify.annotations.NullMarked;
