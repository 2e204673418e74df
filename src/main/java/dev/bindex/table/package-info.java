/** Named columns to a trial, by the same rules as the command line. */
@NullMarked
package dev.bindex.table;

import org.jspecify.annotations.NullMarked;
