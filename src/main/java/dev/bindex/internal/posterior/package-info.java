/** What is computed from draws: alignment, diagnostics, summaries, prediction and priors from history. Not API. */
@NullMarked
package dev.bindex.internal.posterior;

import org.jspecify.annotations.NullMarked;
