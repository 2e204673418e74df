/** A trial made ready for sampling: checks, scaling, the basis and priors on the model's scale. Not API. */
@NullMarked
package dev.bindex.internal.design;

import org.jspecify.annotations.NullMarked;
