/** The command line: flags and printing, as a client of the API. */
@NullMarked
package dev.bindex.internal.cli;

import org.jspecify.annotations.NullMarked;
