/** Stata data sets. Not API. */
@NullMarked
package dev.bindex.internal.input.stata;

import org.jspecify.annotations.NullMarked;
