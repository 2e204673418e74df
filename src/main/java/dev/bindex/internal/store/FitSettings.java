package dev.bindex.internal.store;

import dev.bindex.internal.design.ModelSettings;
import java.io.Serializable;

/**
 * The settings that a fit records: the model's, which sweeps are kept, and what counts as benefit.
 *
 * @param thin every {@code thin}-th sweep after warm-up is kept
 */
public record FitSettings(ModelSettings model, int thin, RunLength length, boolean higherIsBetter, double threshold)
        implements Serializable {
    public FitSettings withLength(RunLength newLength) {
        return new FitSettings(model, thin, newLength, higherIsBetter, threshold);
    }

    /** The number of sweeps after which a chain has kept this many draws. */
    public long sweepsFor(long draws) {
        return model.warmup() + draws * thin;
    }
}
