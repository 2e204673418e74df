/** Puts a fit's findings and advice into words, for every front end. Not API. */
@NullMarked
package dev.bindex.internal.wording;

import org.jspecify.annotations.NullMarked;
