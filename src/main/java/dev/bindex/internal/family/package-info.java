/** The outcome families: all that the rest of the engine knows about an outcome's distribution. Not API. */
@NullMarked
package dev.bindex.internal.family;

import org.jspecify.annotations.NullMarked;
