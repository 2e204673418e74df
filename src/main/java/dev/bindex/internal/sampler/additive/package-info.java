/** The exact method's update of the additive terms. Not API. */
@NullMarked
package dev.bindex.internal.sampler.additive;

import org.jspecify.annotations.NullMarked;
