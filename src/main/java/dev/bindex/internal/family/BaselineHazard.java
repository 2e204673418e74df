package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Each stratum's {@link StepHazard}, and what they share. A patient's hazard is their stratum's times exp(linear predictor). Immutable. */
public final class BaselineHazard {
    /** The prior counts for this many events in all, so that the effects' posterior follows Cox's partial likelihood. */
    static final int PRIOR_EVENTS = 2;

    /** No interval of an untied trial has both more than this many events and this share of them. */
    private static final int LARGE_TIE = 10;

    private static final double LARGE_SHARE = 0.15;

    /** A horizon within this factor of a visit's time is that time, rounded to three digits. */
    private static final double ROUNDED_UP = 1.01;

    private final List<StepHazard> strata = new ArrayList<>();
    private final boolean competing;
    private final double[] weights;
    private final double horizon;
    private final boolean intervalCensored;
    private final List<Visit> visits;

    BaselineHazard(OutcomeShape shape) {
        int intervals = 0;
        int parameters = 0;
        for (HazardShape each : shape.hazards().isEmpty()
                ? List.of(new HazardShape(0, shape.points(), shape.weights(), true))
                : shape.hazards()) {
            StepHazard hazard = new StepHazard(each, intervals, parameters);
            strata.add(hazard);
            intervals += hazard.intervals();
            parameters += hazard.parameters();
        }
        competing = shape.competing();
        weights = OutcomeShape.unboxed(shape.weights());
        horizon = shape.horizon();
        intervalCensored = shape.intervalCensored();
        visits = shape.visits();
    }

    List<FamilyParameter> parameters() {
        List<FamilyParameter> all = new ArrayList<>();
        for (int stratum = 0; stratum < strata.size(); stratum++) {
            StepHazard hazard = strata.get(stratum);
            for (int k = 0; k < hazard.parameters(); k++) {
                all.add(new FamilyParameter(
                        "hazard[" + (strata.size() > 1 ? (stratum + 1) + "." : "") + (k + 1) + "]",
                        ParameterBlock.Units.POSITIVE,
                        "baseline hazard",
                        "Dirichlet on the intervals' shares of the cumulative hazard, worth " + PRIOR_EVENTS
                                + " events",
                        hazard.weight(k) / hazard.width(k)));
            }
        }
        return all;
    }

    /** One for a trial without strata. */
    public List<StepHazard> strata() {
        return Collections.unmodifiableList(strata);
    }

    /** Over all the strata. */
    public int intervals() {
        return strata.stream().mapToInt(StepHazard::intervals).sum();
    }

    /** The trial's earliest entry. Risks are those of a patient who was then free of the event. */
    public double origin() {
        return strata.stream().mapToDouble(hazard -> hazard.start(0)).min().orElseThrow();
    }

    /** Whether the hazard is Fine and Gray's, so that risks are cumulative incidences. */
    public boolean hasCompetingEvents() {
        return competing;
    }

    /** The estimator of the observed risks that are comparable with the model's. */
    public String observedBy() {
        return competing ? "Aalen-Johansen" : "Kaplan-Meier";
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
                && strata.size() == 1
                && largest >= LARGE_SHARE
                && IntStream.rangeClosed(1, (int) (LARGE_TIE / largest)).noneMatch(this::couldBeTotal);
    }

    private boolean couldBeTotal(int events) {
        return Arrays.stream(weights).allMatch(weight -> Math.abs(weight * events - Math.rint(weight * events)) < 1e-9);
    }

    /**
     * Some patients' times. Each event that is known only to lie in a span is given a place in it, drawn from the model with
     * a fixed seed.
     */
    public double[] placedTimes(Trial trial, int[] rows, double[] parameters, double[] linearPredictors) {
        if (!intervalCensored) {
            return Arrays.stream(rows).mapToDouble(trial.outcome()::get).toArray();
        }
        FollowUp followUp = FollowUp.of(trial);
        FollowUp.Spans spans = followUp.spans(this);
        Randomness random = new Randomness(0, 0);
        double[] times = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            StepHazard hazard = strata.get(followUp.stratum(rows[i]));
            double start = hazard.cumulative(parameters, spans.start()[rows[i]]);
            double span = hazard.cumulative(parameters, spans.end()[rows[i]]) - start;
            double reached =
                    start + span * TiedEvents.shareBeforeEvent(span * Math.exp(linearPredictors[i]), random.uniform());
            times[i] = spans.isOpen(rows[i]) ? hazard.timeAt(parameters, reached) : spans.end()[rows[i]];
        }
        return times;
    }

    /** The probability of the event by the horizon. */
    double risk(double[] parameters, int stratum, double linearPredictor) {
        return -StrictMath.expm1(
                -strata.get(stratum).cumulative(parameters, horizon) * StrictMath.exp(linearPredictor));
    }

    /** The same in place, for as many linear predictors as there are rows' strata. */
    void toRisks(Kernels kernels, double[] parameters, int[] stratumOf, double[] values) {
        double[] cumulative = new double[strata.size()];
        Arrays.setAll(cumulative, stratum -> strata.get(stratum).cumulative(parameters, horizon));
        int rows = stratumOf.length;
        kernels.exp(values, rows, values);
        for (int i = 0; i < rows; i++) {
            values[i] *= -cumulative[stratumOf[i]];
        }
        kernels.exp(values, rows, values);
        for (int i = 0; i < rows; i++) {
            values[i] = 1 - values[i];
        }
    }
}
