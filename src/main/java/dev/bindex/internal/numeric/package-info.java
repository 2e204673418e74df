/** General routines that know nothing of the model: moments, ranks, symmetric matrices and a leapfrog. Not API. */
@NullMarked
package dev.bindex.internal.numeric;

import org.jspecify.annotations.NullMarked;
