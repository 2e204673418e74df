package dev.bindex.internal.family;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * What a family takes from a trial before the fit, and keeps with it. It holds no patient rows.
 *
 * @param levels the labels of an ordered outcome, lowest first; otherwise empty
 * @param points for an ordered outcome, the ranks that some patient reached; for a time to an event, the ends of the
 *     intervals on which the baseline hazard is constant
 * @param weights one for each cut point or interval, adding up to 1. The family's own parameters have a fixed mean under
 *     them, which leaves the overall level to the intercept and keeps the two nearly independent.
 * @param horizon the time by which risks are given; otherwise 0
 * @param intervalCensored whether tied events, and those found at visits, are known only to lie in a span of time. It is
 *     false where there are none, and in a fit that release 0.2.0 began.
 * @param visits the scheduled visits, in order
 * @param hazards each stratum's intervals, in place of the points and weights; empty with no strata and an origin of 0
 * @param competing whether some times end in a competing event, so that the hazard is that of the subdistribution
 */
public record OutcomeShape(
        List<String> levels,
        List<Double> points,
        List<Double> weights,
        double horizon,
        boolean intervalCensored,
        List<Visit> visits,
        List<HazardShape> hazards,
        boolean competing)
        implements Serializable {
    public static final OutcomeShape NONE = new OutcomeShape(List.of(), List.of(), List.of(), 0);

    public OutcomeShape {
        levels = List.copyOf(levels);
        points = List.copyOf(points);
        weights = List.copyOf(weights);
        // A shape that release 0.2.0 serialised has neither of these.
        hazards = List.copyOf(Objects.requireNonNullElse(hazards, List.of()));
        visits = List.copyOf(Objects.requireNonNullElse(visits, List.of()));
    }

    public OutcomeShape(List<String> levels, List<Double> points, List<Double> weights, double horizon) {
        this(levels, points, weights, horizon, false, List.of(), List.of(), false);
    }

    public boolean any() {
        return !points.isEmpty();
    }

    static double[] unboxed(List<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).toArray();
    }

    static List<Double> boxed(double[] values) {
        return Arrays.stream(values).boxed().toList();
    }
}
