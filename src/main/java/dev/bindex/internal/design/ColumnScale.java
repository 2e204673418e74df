package dev.bindex.internal.design;

import java.io.Serializable;

/** A covariate enters the model as {@code (raw - centre) / scale}; it ran from min to max in the trial. */
public record ColumnScale(String name, double centre, double scale, double min, double max) implements Serializable {
    public double standardise(double raw) {
        return (raw - centre) / scale;
    }
}
