package dev.bindex.internal.design;

import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A covariate enters the model as z = {@code (raw - centre) / scale}; it ran from min to max in the trial.
 *
 * @param normalScores if present, z comes from this instead, and {@code centre + scale * z} is the least-squares line
 *     of the raw values on z, by which priors and coefficients in raw units are carried to and from the model's scale
 * @param knots those of its additive terms, in raw units; empty if it has none
 */
public record ColumnScale(
        String name,
        double centre,
        double scale,
        double min,
        double max,
        @Nullable NormalScores normalScores,
        List<Double> knots)
        implements Serializable {
    public ColumnScale {
        // An object that an earlier release serialised has none.
        knots = List.copyOf(Objects.requireNonNullElse(knots, List.of()));
    }

    public ColumnScale(String name, double centre, double scale, double min, double max) {
        this(name, centre, scale, min, max, null);
    }

    public ColumnScale(
            String name, double centre, double scale, double min, double max, @Nullable NormalScores normalScores) {
        this(name, centre, scale, min, max, normalScores, List.of());
    }

    ColumnScale withKnots(List<Double> values) {
        return new ColumnScale(name, centre, scale, min, max, normalScores, values);
    }

    /** A covariate of a trial with mean 0 and sd 1, as the index of a model with these extensions takes it. */
    public static ColumnScale of(Trial trial, String name, Extensions extensions) {
        return Standardiser.column(trial, name, extensions);
    }

    public double standardise(double raw) {
        return normalScores == null ? (raw - centre) / scale : normalScores.standardise(raw);
    }
}
