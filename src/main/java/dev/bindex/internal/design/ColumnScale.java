package dev.bindex.internal.design;

import dev.bindex.model.Trial;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A covariate enters the model as z = {@code (raw - centre) / scale}; it ran from min to max in the trial.
 *
 * @param normalScores if present, z comes from this instead, and {@code centre + scale * z} is the least-squares line
 *     of the raw values on z, by which priors and coefficients in raw units are carried to and from the model's scale
 */
public record ColumnScale(
        String name,
        double centre,
        double scale,
        double min,
        double max,
        @Nullable NormalScores normalScores) implements Serializable {
    public ColumnScale(String name, double centre, double scale, double min, double max) {
        this(name, centre, scale, min, max, null);
    }

    /** A covariate of a trial with mean 0 and sd 1, as the index of a model with these extensions takes it. */
    public static ColumnScale of(Trial trial, String name, Extensions extensions) {
        return Standardiser.column(trial, name, extensions);
    }

    public double standardise(double raw) {
        return normalScores == null ? (raw - centre) / scale : normalScores.standardise(raw);
    }
}
