package dev.bindex.internal.term;

import dev.bindex.internal.kernel.RowMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Some patients on the model's scale, as the terms that share a multiplier read them.
 *
 * @param covariates the index covariates for the contrast, and the main-effect covariates for the main effect
 * @param gaps the columns of the {@link GapTerm}, if there is one
 */
public record TermRows(RowMatrix covariates, @Nullable RowMatrix gaps) {}
