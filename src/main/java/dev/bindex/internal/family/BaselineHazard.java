package dev.bindex.internal.family;

import dev.bindex.internal.parameter.ParameterBlock;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A hazard that is constant between knots, and 0 after the last, which is the trial's last event. A patient's hazard is
 * this times exp(linear predictor). The parameters are its values, in events for each unit of time. With one interval there
 * are none, since the intercept says it all. Immutable.
 */
public final class BaselineHazard {
    /** The prior counts for this many events in all, so that the effects' posterior follows Cox's partial likelihood. */
    static final int PRIOR_EVENTS = 2;

    private final double[] knots;
    private final double[] weights;
    private final double horizon;

    BaselineHazard(OutcomeShape shape) {
        knots = OutcomeShape.unboxed(shape.points());
        weights = OutcomeShape.unboxed(shape.weights());
        horizon = shape.horizon();
    }

    List<FamilyParameter> parameters() {
        return IntStream.range(0, knots.length > 1 ? knots.length : 0)
                .mapToObj(k -> new FamilyParameter(
                        "hazard[" + (k + 1) + "]",
                        ParameterBlock.Units.POSITIVE,
                        "baseline hazard",
                        "Dirichlet on the intervals' shares of the cumulative hazard, worth " + PRIOR_EVENTS
                                + " events",
                        weights[k] / width(k)))
                .toList();
    }

    /** The time by which risks are given, and to which mean survival is restricted. */
    public double horizon() {
        return horizon;
    }

    public int intervals() {
        return knots.length;
    }

    public double start(int interval) {
        return interval == 0 ? 0 : knots[interval - 1];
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
    public int intervalOf(double time) {
        int found = Arrays.binarySearch(knots, time);
        return Math.min(knots.length - 1, found < 0 ? -found - 1 : found);
    }

    /** The share of an interval that has passed by a time. */
    public double sharePassed(int interval, double time) {
        return Math.max(0, Math.min(1, (time - start(interval)) / width(interval)));
    }

    /** What a whole interval adds to the cumulative hazard. */
    public double increment(double[] parameters, int interval) {
        return knots.length == 1 ? 1 : parameters[interval] * width(interval);
    }

    public double cumulative(double[] parameters, double time) {
        double sum = 0;
        for (int k = 0; k < knots.length && start(k) < time; k++) {
            sum += increment(parameters, k) * sharePassed(k, time);
        }
        return sum;
    }

    /** The probability of the event by a time. */
    public double risk(double[] parameters, double linearPredictor, double time) {
        return -StrictMath.expm1(-cumulative(parameters, time) * StrictMath.exp(linearPredictor));
    }
}
