/** Builds advice from the settings that it changes. Not API. */
@NullMarked
package dev.bindex.internal.advice;

import org.jspecify.annotations.NullMarked;
