/** The terms of the linear predictor: their parameters, and their values at a draw. Not API. */
@NullMarked
package dev.bindex.internal.term;

import org.jspecify.annotations.NullMarked;
