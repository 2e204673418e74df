/** Puts a summary's figures into English sentences. Not API. */
@NullMarked
package dev.bindex.internal.posterior.remarks;

import org.jspecify.annotations.NullMarked;
