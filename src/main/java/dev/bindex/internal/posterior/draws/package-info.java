/** A fit's draws, thinned to fit in memory and with the sign of beta aligned. Not API. */
@NullMarked
package dev.bindex.internal.posterior.draws;

import org.jspecify.annotations.NullMarked;
