/** The posterior of a curve under a normal likelihood: its marginal, and its conditional. Not API. */
@NullMarked
package dev.bindex.internal.sampler.curve;

import org.jspecify.annotations.NullMarked;
