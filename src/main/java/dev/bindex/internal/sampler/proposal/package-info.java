/** The mixture from which directions are proposed, and its fit to the draws of warm-up. Not API. */
@NullMarked
package dev.bindex.internal.sampler.proposal;

import org.jspecify.annotations.NullMarked;
