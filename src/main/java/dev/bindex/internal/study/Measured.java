package dev.bindex.internal.study;

import dev.bindex.internal.numeric.Moments;
import java.io.Serializable;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** An estimate with its standard error. */
public record Measured(double mean, double se) implements Serializable {
    /** The mean of independent values; the standard error of one value is NaN. */
    public static Measured of(double[] values) {
        return new Measured(Moments.mean(values), Moments.standardError(values));
    }

    static <T> Measured of(List<T> replicates, ToDoubleFunction<T> figure) {
        return of(replicates.stream().mapToDouble(figure).toArray());
    }
}
