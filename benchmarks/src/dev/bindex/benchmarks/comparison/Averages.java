package dev.bindex.benchmarks.comparison;

import java.util.Collection;
import java.util.function.ToDoubleFunction;

/** The averages that suit ratios and timings. */
public final class Averages {
    private Averages() {}

    public static <T> double median(Collection<T> items, ToDoubleFunction<T> value) {
        double[] sorted = items.stream().mapToDouble(value).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** NaN if there are no items. */
    public static <T> double geometricMean(Collection<T> items, ToDoubleFunction<T> value) {
        return Math.exp(
                items.stream().mapToDouble(value).map(Math::log).average().orElse(Double.NaN));
    }
}
