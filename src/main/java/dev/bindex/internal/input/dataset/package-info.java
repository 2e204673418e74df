/** What the data sets of SAS, Stata and SPSS have in common. Not API. */
@NullMarked
package dev.bindex.internal.input.dataset;

import org.jspecify.annotations.NullMarked;
