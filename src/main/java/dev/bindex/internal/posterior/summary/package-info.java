/** The figures of a fit's summary. Not API. */
@NullMarked
package dev.bindex.internal.posterior.summary;

import org.jspecify.annotations.NullMarked;
