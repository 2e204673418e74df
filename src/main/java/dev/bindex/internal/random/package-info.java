/** The random stream of a chain. Not API. */
@NullMarked
package dev.bindex.internal.random;

import org.jspecify.annotations.NullMarked;
