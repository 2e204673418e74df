package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.design.Scaling;
import java.io.Serializable;

/**
 * What gives the draws their meaning. It holds no patient rows.
 *
 * @param threshold the least benefit that counts, on the contrast's scale; 0 or more
 */
public record FittedModel(Scaling scaling, ModelSettings settings, boolean higherIsBetter, double threshold)
        implements Serializable {}
