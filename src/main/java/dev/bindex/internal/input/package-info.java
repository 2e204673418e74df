/** Data files, as people save them, to tables; and CSV output. Not API. */
@NullMarked
package dev.bindex.internal.input;

import org.jspecify.annotations.NullMarked;
