package dev.bindex.internal.family;

import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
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

    /** No interval of an untied trial has both more than this many events and this share of them. */
    private static final int LARGE_TIE = 10;

    private static final double LARGE_SHARE = 0.15;

    /** A horizon within this factor of a visit's time is that time, rounded to three digits. */
    private static final double ROUNDED_UP = 1.01;

    private final double[] knots;
    private final double[] weights;
    private final double horizon;
    private final boolean intervalCensored;
    private final List<Visit> visits;

    BaselineHazard(OutcomeShape shape) {
        knots = OutcomeShape.unboxed(shape.points());
        weights = OutcomeShape.unboxed(shape.weights());
        horizon = shape.horizon();
        intervalCensored = shape.intervalCensored();
        visits = shape.visits();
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

    /** Whether tied events, and those found at visits, are known only to lie in a span of time. */
    boolean isIntervalCensored() {
        return intervalCensored;
    }

    /** The trial's scheduled visits, in order. */
    public List<Visit> visits() {
        return visits;
    }

    /** Whether some of the horizon's events are found only at a later visit. */
    public boolean isHorizonBetweenVisits() {
        return visits.stream().noneMatch(visit -> visit.includes(horizon))
                && visits.stream()
                        .anyMatch(visit -> visit.isAwaitedAt(horizon) && horizon > ROUNDED_UP * visit.since());
    }

    /** The recorded time by which the horizon's events have been found: later, if it falls at a visit whose days drift. */
    public double recordedHorizon() {
        return visits.stream()
                .filter(visit -> visit.includes(horizon))
                .mapToDouble(visit -> visit.time() + visit.drift())
                .findFirst()
                .orElse(horizon);
    }

    /**
     * Whether release 0.2.0 began this fit, and a tie holds enough of the events to have shrunk its effects. The patients
     * may be gone, but the weights are counts of events over their total, so their least common denominator bounds it.
     */
    public boolean tookLargeTiesAsExact() {
        double largest = Arrays.stream(weights).max().orElse(0);
        return !intervalCensored
                && largest >= LARGE_SHARE
                && IntStream.rangeClosed(1, (int) (LARGE_TIE / largest)).noneMatch(this::couldBeTotal);
    }

    private boolean couldBeTotal(int events) {
        return Arrays.stream(weights).allMatch(weight -> Math.abs(weight * events - Math.rint(weight * events)) < 1e-9);
    }

    /**
     * Numbers in the order of some patients' times. Each event that is known only to lie in a span is given a place in it,
     * drawn from the model with a fixed seed.
     */
    public double[] orderOfTimes(Trial trial, int[] rows, double[] parameters, double[] linearPredictors) {
        if (!intervalCensored) {
            return Arrays.stream(rows).mapToDouble(trial.outcome()::get).toArray();
        }
        FollowUp.Spans spans = FollowUp.of(trial).spans(this);
        Randomness random = new Randomness(0, 0);
        double[] reached = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            double start = cumulative(parameters, spans.start()[rows[i]]);
            double span = cumulative(parameters, spans.end()[rows[i]]) - start;
            reached[i] =
                    start + span * TiedEvents.shareBeforeEvent(span * Math.exp(linearPredictors[i]), random.uniform());
        }
        return reached;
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
