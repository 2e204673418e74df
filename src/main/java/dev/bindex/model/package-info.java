/** What a fit is made from: the trial, the outcome family, the method and the priors. */
@NullMarked
package dev.bindex.model;

import org.jspecify.annotations.NullMarked;
