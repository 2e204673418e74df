/** Each patient's contrast, TBI and expected outcomes, from the draws. Not API. */
@NullMarked
package dev.bindex.internal.posterior.prediction;

import org.jspecify.annotations.NullMarked;
