/** Delimited text, such as CSV. Not API. */
@NullMarked
package dev.bindex.internal.input.delimited;

import org.jspecify.annotations.NullMarked;
