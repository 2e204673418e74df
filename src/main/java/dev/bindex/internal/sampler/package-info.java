/** The two samplers, one class for each step. Not API. */
@NullMarked
package dev.bindex.internal.sampler;

import org.jspecify.annotations.NullMarked;
