package dev.bindex.internal.family;

import java.util.Arrays;

/**
 * One stratum's baseline hazard. It is constant between knots, and 0 before its origin and after the last knot, which is
 * the stratum's last event. The parameters are its values, in events for each unit of time. With one interval there are
 * none, since the stratum's intercept says it all. Immutable.
 */
public final class StepHazard {
    /** Where its intervals start among those of all the strata. */
    final int firstInterval;

    /** Where its values start among the family's parameters. */
    final int firstParameter;

    private final HazardShape shape;
    private final double[] knots;
    private final double[] weights;

    StepHazard(HazardShape shape, int firstInterval, int firstParameter) {
        this.shape = shape;
        this.firstInterval = firstInterval;
        this.firstParameter = firstParameter;
        knots = OutcomeShape.unboxed(shape.ends());
        weights = OutcomeShape.unboxed(shape.weights());
    }

    public boolean isFollowedToHorizon() {
        return shape.followedToHorizon();
    }

    public int intervals() {
        return knots.length;
    }

    int parameters() {
        return knots.length > 1 ? knots.length : 0;
    }

    public double start(int interval) {
        return interval == 0 ? shape.origin() : knots[interval - 1];
    }

    public double end(int interval) {
        return knots[interval];
    }

    double width(int interval) {
        return end(interval) - start(interval);
    }

    /** Under these weights, log(increment / weight) has a mean of 0 over the intervals. */
    double weight(int interval) {
        return weights[interval];
    }

    /** The interval that holds a time, with its end; the last for any later time. */
    int intervalOf(double time) {
        int found = Arrays.binarySearch(knots, time);
        return Math.min(knots.length - 1, found < 0 ? -found - 1 : found);
    }

    /** The share of an interval that has passed by a time. */
    public double sharePassed(int interval, double time) {
        return Math.max(0, Math.min(1, (time - start(interval)) / width(interval)));
    }

    /** What a whole interval adds to the cumulative hazard. */
    public double increment(double[] parameters, int interval) {
        return knots.length == 1 ? 1 : parameters[firstParameter + interval] * width(interval);
    }

    public double cumulative(double[] parameters, double time) {
        double sum = 0;
        for (int k = 0; k < knots.length && start(k) < time; k++) {
            sum += increment(parameters, k) * sharePassed(k, time);
        }
        return sum;
    }

    /** The time by which the cumulative hazard has come to a value. */
    double timeAt(double[] parameters, double cumulative) {
        double left = cumulative;
        int k = 0;
        for (; k < knots.length - 1 && left > increment(parameters, k); k++) {
            left -= increment(parameters, k);
        }
        return start(k) + width(k) * left / increment(parameters, k);
    }
}
