/** Runs chains: in parallel, to a length or an ESS, from their start or from a checkpoint. Not API. */
@NullMarked
package dev.bindex.internal.run;

import org.jspecify.annotations.NullMarked;
