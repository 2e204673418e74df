package dev.bindex.internal.family;

import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** Where a time of each of one chunk's rows lies among the intervals of all the strata. It allocates nothing once built. */
final class TimesPassed {
    private final int[] interval;
    private final double[] share;

    /** Both functions are of the trial's rows. */
    TimesPassed(IntFunction<StepHazard> hazardOf, IntToDoubleFunction time, int firstRow, int rows) {
        interval = new int[rows];
        share = new double[rows];
        for (int i = 0; i < rows; i++) {
            StepHazard hazard = hazardOf.apply(firstRow + i);
            int k = hazard.intervalOf(time.applyAsDouble(firstRow + i));
            interval[i] = hazard.firstInterval + k;
            share[i] = hazard.sharePassed(k, time.applyAsDouble(firstRow + i));
        }
    }

    int interval(int row) {
        return interval[row];
    }

    /** Writes each row's cumulative hazard, given that before each interval and the interval's own. */
    void cumulative(double[] before, double[] increments, double[] out) {
        for (int i = 0; i < interval.length; i++) {
            out[i] = before[interval[i]] + share[i] * increments[interval[i]];
        }
    }

    /** Takes the same away. */
    void subtractCumulative(double[] before, double[] increments, double[] out) {
        for (int i = 0; i < interval.length; i++) {
            out[i] -= before[interval[i]] + share[i] * increments[interval[i]];
        }
    }

    /** Adds each row's hazard ratio, times a sign, to its interval: whole, and times the share of it that has passed. */
    void addRatios(double sign, double[] ratios, double[] whole, double[] passed) {
        for (int i = 0; i < interval.length; i++) {
            whole[interval[i]] += sign * ratios[i];
            passed[interval[i]] += sign * ratios[i] * share[i];
        }
    }
}
