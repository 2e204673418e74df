/** What both methods stand on: parameters, random numbers, and passes over the whole trial. Not API. */
@NullMarked
package dev.bindex.internal.sampler.core;

import org.jspecify.annotations.NullMarked;
