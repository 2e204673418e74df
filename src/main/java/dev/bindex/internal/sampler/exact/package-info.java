/** The exact method: its plan of moves, and the warm-up that learns it. Not API. */
@NullMarked
package dev.bindex.internal.sampler.exact;

import org.jspecify.annotations.NullMarked;
