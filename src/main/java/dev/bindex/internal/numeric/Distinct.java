package dev.bindex.internal.numeric;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The distinct values among many, without boxing them. */
public final class Distinct {
    private Distinct() {}

    /** In ascending order, with -0.0 taken as 0. */
    public static double[] sorted(DoubleStream values) {
        double[] all = values.map(value -> value + 0.0).sorted().toArray();
        return IntStream.range(0, all.length)
                .filter(i -> i == 0 || all[i] != all[i - 1])
                .mapToDouble(i -> all[i])
                .toArray();
    }
}
