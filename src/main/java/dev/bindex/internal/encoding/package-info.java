/** Cells, labels and the checks on a single column. Not API. */
@NullMarked
package dev.bindex.internal.encoding;

import org.jspecify.annotations.NullMarked;
