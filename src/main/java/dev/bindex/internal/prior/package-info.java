/** Priors as users state them, for the command line and for R and Python. Not API. */
@NullMarked
package dev.bindex.internal.prior;

import org.jspecify.annotations.NullMarked;
