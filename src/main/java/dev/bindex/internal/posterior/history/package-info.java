/** Turns the posterior of an earlier trial into a prior. Not API. */
@NullMarked
package dev.bindex.internal.posterior.history;

import org.jspecify.annotations.NullMarked;
