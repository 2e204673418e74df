/** Checks of a fitted model against the trial's patients, and the test of whether the effect varies. Not API. */
@NullMarked
package dev.bindex.internal.posterior.checks;

import org.jspecify.annotations.NullMarked;
