/** The average effect as randomisation alone gives it, with no model and no draws. Not API. */
@NullMarked
package dev.bindex.internal.posterior.randomisation;

import org.jspecify.annotations.NullMarked;
