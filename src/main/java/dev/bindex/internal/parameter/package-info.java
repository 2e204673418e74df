/** Named blocks of parameters, from which a draw is laid out. Not API. */
@NullMarked
package dev.bindex.internal.parameter;

import org.jspecify.annotations.NullMarked;
