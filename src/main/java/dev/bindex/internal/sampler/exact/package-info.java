/** The exact method's sweep over the terms of the linear predictor, and its warm-up. Not API. */
@NullMarked
package dev.bindex.internal.sampler.exact;

import org.jspecify.annotations.NullMarked;
