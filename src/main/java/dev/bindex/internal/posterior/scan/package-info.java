/** Looks for structure in patients' scores along directions of their covariates, with sandwich variances. Not API. */
@NullMarked
package dev.bindex.internal.posterior.scan;

import org.jspecify.annotations.NullMarked;
