/** Loops over primitive arrays, and the only user of the Vector API and netlib. Not API. */
@NullMarked
package dev.bindex.internal.kernel;

import org.jspecify.annotations.NullMarked;
