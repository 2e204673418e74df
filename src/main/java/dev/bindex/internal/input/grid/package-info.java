/** What every file format is read from, and into: bytes within the limits, and rows of cells. Not API. */
@NullMarked
package dev.bindex.internal.input.grid;

import org.jspecify.annotations.NullMarked;
