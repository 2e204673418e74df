/** SAS transport files and sas7bdat data sets. Not API. */
@NullMarked
package dev.bindex.internal.input.sas;

import org.jspecify.annotations.NullMarked;
