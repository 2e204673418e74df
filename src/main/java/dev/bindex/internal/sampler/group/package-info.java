/** The updates of the groups' random intercepts, and the moves of other terms that the intercepts absorb. Not API. */
@NullMarked
package dev.bindex.internal.sampler.group;

import org.jspecify.annotations.NullMarked;
