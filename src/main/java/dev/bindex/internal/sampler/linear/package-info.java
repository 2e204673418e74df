/** The exact method's update of the linear main effects. Not API. */
@NullMarked
package dev.bindex.internal.sampler.linear;

import org.jspecify.annotations.NullMarked;
