package dev.bindex.internal.family;

import dev.bindex.internal.random.Randomness;
import java.util.function.DoubleUnaryOperator;

/** Slice sampling of one number, by shrinking a bracket (Neal 2003). It needs no tuning, and allocates nothing. */
final class Slice {
    /** By now the bracket is narrower than rounding, so only a density that is not a number can get here. */
    private static final int MOST_SHRINKS = 100;

    private Slice() {}

    /** The cost grows only with the logarithm of the width, so that may be as great as the widest posterior needs. */
    static double draw(DoubleUnaryOperator logDensity, double from, double width, Randomness random) {
        double level = logDensity.applyAsDouble(from) + Math.log(1 - random.uniform());
        double low = from - width * random.uniform();
        double high = low + width;
        for (int shrinks = 0; shrinks < MOST_SHRINKS; shrinks++) {
            double candidate = low + (high - low) * random.uniform();
            if (logDensity.applyAsDouble(candidate) > level) {
                return candidate;
            }
            if (candidate < from) {
                low = candidate;
            } else {
                high = candidate;
            }
        }
        return from;
    }
}
