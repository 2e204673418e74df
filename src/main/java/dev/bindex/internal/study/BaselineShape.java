package dev.bindex.internal.study;

import java.util.function.DoubleUnaryOperator;

/** How a simulated hazard changes with time. Each has a cumulative hazard of 1 at time 1. */
public enum BaselineShape {
    CONSTANT,
    /** Rising, with shape 1.5. */
    WEIBULL,
    /** High at first, then low, then rising: the cumulative hazard is the mean of the square root and the cube of time. */
    BATHTUB;

    private static final int BISECTIONS = 60;

    double cumulative(double time) {
        return switch (this) {
            case CONSTANT -> time;
            case WEIBULL -> time * Math.sqrt(time);
            case BATHTUB -> (Math.sqrt(time) + time * time * time) / 2;
        };
    }

    /** The time at which the cumulative hazard reaches this value. */
    double timeOf(double hazard) {
        return solve(this::cumulative, hazard);
    }

    /** Where a rising function of a positive number reaches a value, by bisecting the logarithm. */
    static double solve(DoubleUnaryOperator rising, double value) {
        double low = 1e-100;
        double high = 1e100;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = Math.sqrt(low * high);
            if (rising.applyAsDouble(middle) < value) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
