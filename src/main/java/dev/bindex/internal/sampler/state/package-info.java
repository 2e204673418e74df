/** A chain's parameters. Not API. */
@NullMarked
package dev.bindex.internal.sampler.state;

import org.jspecify.annotations.NullMarked;
