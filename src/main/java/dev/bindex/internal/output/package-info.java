/** Writes the files that the front ends produce. Not API. */
@NullMarked
package dev.bindex.internal.output;

import org.jspecify.annotations.NullMarked;
