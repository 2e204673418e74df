package dev.bindex.internal.study;

import dev.bindex.Model;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The outcome by which a rule is valued, the same for every fold: the outcome itself, its rank among the whole trial's
 * levels, or whether the event came by the horizon.
 */
final class Endpoint {
    private final Trial trial;
    private final OutcomeFamily family;
    private final double[] values;

    /** 0 for a patient who was censored too soon or entered too late, and for the others one over the chance of neither. */
    private final double[] weights;

    /** @param family as shaped by the whole trial */
    Endpoint(Trial trial, OutcomeFamily family) {
        this.trial = trial;
        this.family = family;
        values = family.cutPoints().isPresent()
                ? CutPoints.ranks(trial)
                : IntStream.range(0, trial.size())
                        .mapToDouble(trial.outcome()::get)
                        .toArray();
        weights = new double[values.length];
        Arrays.fill(weights, 1);
        family.baselineHazard()
                .map(BaselineHazard::recordedHorizon)
                .ifPresent(horizon ->
                        IntStream.range(0, trial.arms().size()).forEach(arm -> allowForCensoring(horizon, arm)));
    }

    /** What stands before "arm" in a message. */
    static String nameOf(int arm, Trial trial) {
        return trial.arms().size() == 2
                ? OutcomeFamily.TWO_ARMS.get(arm)
                : Labels.quote(trial.arms().get(arm));
    }

    /** Censoring may differ by arm. Within one, it is taken to be unrelated to the patients' risks. */
    private void allowForCensoring(double horizon, int arm) {
        DoubleBuffer time = trial.outcome();
        IntFunction<Incidence.Ending> ending = Incidence.Ending.in(trial);
        DoubleBuffer entry = trial.entry().orElse(null);
        DoubleBuffer armOf = trial.arm();
        int[] rows = IntStream.range(0, trial.size())
                .filter(row -> armOf.get(row) == arm)
                .toArray();
        Incidence curve = Incidence.of(trial, rows);
        if (!curve.reaches(horizon) && Arrays.stream(rows).anyMatch(row -> time.get(row) >= horizon)) {
            throw new BadInputException("So few of the " + nameOf(arm, trial)
                    + " arm had entered early that at one time all who were at risk had an event, "
                    + "and its risk is unknown. Start later: leave out the rows that end before more had entered, with "
                    + Setting.WHERE + ".");
        }
        if (!curve.reaches(horizon)) {
            throw new BadInputException("Nobody in the " + nameOf(arm, trial)
                    + " arm was followed to the horizon, " + Labels.of(horizon) + ", so its risk is unknown. Set "
                    + Setting.HORIZON + " to "
                    + Labels.of(Arrays.stream(rows).mapToDouble(time::get).max().orElseThrow()) + " or less.");
        }
        for (int row : rows) {
            boolean ended = ending.apply(row) != Incidence.Ending.CENSORED && time.get(row) <= horizon;
            values[row] = ended && ending.apply(row) == Incidence.Ending.EVENT ? 1 : 0;
            weights[row] = ended || (time.get(row) >= horizon && (entry == null || entry.get(row) < horizon))
                    ? 1 / curve.chanceOfFollowUp(Math.min(time.get(row), horizon))
                    : 0;
        }
    }

    /** An unbiased guess at how far a patient's outcome lies from a prediction. */
    double residual(int row, double predicted) {
        return weights[row] * (values[row] - predicted);
    }

    /** Gives part of the trial the outcomes of its rows. */
    Trial.Builder addTo(Trial.Builder part, int[] rows) {
        trial.status().ifPresent(status -> part.status(Folds.pick(status, rows)));
        trial.competing().ifPresent(competing -> part.competing(Folds.pick(competing, rows)));
        trial.entry().ifPresent(entry -> part.entry(Folds.pick(entry, rows)));
        return part.outcome(Folds.pick(trial.status().isPresent() ? trial.outcome() : DoubleBuffer.wrap(values), rows))
                .levels(family.levels().toArray(String[]::new));
    }

    /** The model for part of the trial. If that ends before the horizon, so does its hazard, and its risks are the same. */
    Model modelFor(Model model, Trial part) {
        if (family.horizon().isEmpty()) {
            return model;
        }
        double longest = IntStream.range(0, part.size())
                .mapToDouble(part.outcome()::get)
                .max()
                .orElseThrow();
        return model.horizon(Math.min(longest, family.horizon().getAsDouble()));
    }
}
