/** Numbers and commands as people read them, on the terminal and in the report. */
@NullMarked
package dev.bindex.internal.text;

import org.jspecify.annotations.NullMarked;
