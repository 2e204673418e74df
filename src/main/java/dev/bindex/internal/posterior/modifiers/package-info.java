/** Which covariates change the effect, and how, in terms that hold for any number of index terms. Not API. */
@NullMarked
package dev.bindex.internal.posterior.modifiers;

import org.jspecify.annotations.NullMarked;
