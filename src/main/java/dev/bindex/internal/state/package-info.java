/** Saves and restores the state of a chain. Not API. */
@NullMarked
package dev.bindex.internal.state;

import org.jspecify.annotations.NullMarked;
