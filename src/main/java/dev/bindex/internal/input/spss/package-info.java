/** SPSS system files. Not API. */
@NullMarked
package dev.bindex.internal.input.spss;

import org.jspecify.annotations.NullMarked;
