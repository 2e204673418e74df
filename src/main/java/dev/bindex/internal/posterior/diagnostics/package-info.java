/** R-hat and effective sample sizes. Not API. */
@NullMarked
package dev.bindex.internal.posterior.diagnostics;

import org.jspecify.annotations.NullMarked;
