package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.FollowUpCurves;
import dev.bindex.internal.family.RowMeans;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Incidence;
import dev.bindex.internal.numeric.Sorted;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A trial's events, by stratum and in order of time, each with those who were then at risk, weighted by their fitted
 * hazards. Tied events are put in an order that is drawn from the model, since Efron's approximation would make a large tie
 * look like a change in the hazard ratio. Only a fit by release 0.2.0 still has ties here, which leave by equal steps.
 */
final class RiskSets {
    /** Each event's rank in time as a share of all, with ties at their middle. */
    final double[] position;

    private final double[] hazard;
    private final int[] patientOf;
    private final double[] timeOf;

    /** Where each stratum's events start, and then their number. */
    private final int[] starts;

    private final int[] stratum;

    // For each patient, the events at which they were at risk: from the first up to, and without, the second.
    private final int[] from;
    private final int[] to;

    private final List<Lingering> lingering = new ArrayList<>();
    private final double[] atRisk;

    /** Patients who stay at risk after a competing event, each with one over a shared curve of weights at that time. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Lingering(int[] patients, double[] factors, int firstEvent, double[] curve) {}

    RiskSets(FittedValues patients) {
        Trial trial = patients.trial;
        BaselineHazard baseline = patients.family.baselineHazard().orElseThrow();
        double[] times = baseline.placedTimes(trial, patients.rows, patients.parameters, patients.predictor);
        double[] status = patients.pick(trial.status().orElseThrow());
        double[] entry = trial.entry().map(patients::pick).orElseGet(() -> new double[times.length]);
        hazard = Arrays.stream(patients.predictor).map(Math::exp).toArray();
        stratum = RowMeans.strataOf(trial, patients.rows);
        patientOf = IntStream.range(0, times.length)
                .filter(i -> status[i] == 1)
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> stratum[i]).thenComparingDouble(i -> times[i]))
                .mapToInt(Integer::intValue)
                .toArray();
        timeOf = Arrays.stream(patientOf).mapToDouble(i -> times[i]).toArray();
        starts = new int[baseline.strata().size() + 1];
        Arrays.stream(patientOf).forEach(i -> starts[stratum[i] + 1]++);
        for (int k = 1; k < starts.length; k++) {
            starts[k] += starts[k - 1];
        }
        double[] sorted = Arrays.stream(timeOf).sorted().toArray();
        position = Arrays.stream(timeOf)
                .map(time -> (Sorted.below(sorted, time) + Sorted.upTo(sorted, time)) / (2.0 * sorted.length))
                .toArray();
        from = IntStream.range(0, times.length)
                .map(i -> eventsTo(i, Math.min(entry[i], Math.nextDown(times[i]))))
                .toArray();
        to = IntStream.range(0, times.length).map(i -> eventsTo(i, times[i])).toArray();
        trial.competing().ifPresent(competing -> findLingering(patients, patients.pick(competing)));
        atRisk = sums(RowVectors.filled(times.length, 1));
    }

    private void findLingering(FittedValues patients, double[] competing) {
        DoubleBuffer entry = patients.trial.entry().orElse(null);
        FollowUpCurves curves = new FollowUpCurves(
                patients.trial, row -> entry == null ? 0 : entry.get(row), patients.trial.outcome()::get);
        IntStream.range(0, competing.length)
                .filter(i -> competing[i] == 1)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> curves.cells().partOf(patients.rows[i]), TreeMap::new, Collectors.toList()))
                .forEach((cell, members) -> {
                    Incidence curve = curves.of(cell);
                    int own = stratum[members.get(0)];
                    lingering.add(new Lingering(
                            members.stream().mapToInt(Integer::intValue).toArray(),
                            members.stream()
                                    .mapToDouble(i -> 1 / curve.chanceOfFollowUp(patients.outcome[i]))
                                    .toArray(),
                            starts[own],
                            Arrays.stream(timeOf, starts[own], starts[own + 1])
                                    .map(curve::chanceOfFollowUp)
                                    .toArray()));
                });
    }

    /** The place after the last event of a patient's stratum that came by a time. */
    private int eventsTo(int patient, double time) {
        return Sorted.firstAbove(timeOf, starts[stratum[patient]], starts[stratum[patient] + 1], time);
    }

    /** For each event, the sum over those at risk of their hazard times a value. */
    private double[] sums(double[] value) {
        double[] sums = new double[patientOf.length];
        for (int i = 0; i < hazard.length; i++) {
            if (to[i] > from[i]) {
                sums[to[i] - 1] += hazard[i] * value[i];
                if (from[i] > starts[stratum[i]]) {
                    sums[from[i] - 1] -= hazard[i] * value[i];
                }
            }
        }
        for (int event = sums.length - 2; event >= 0; event--) {
            sums[event] += stratum[patientOf[event]] == stratum[patientOf[event + 1]] ? sums[event + 1] : 0;
        }
        for (int first = 0, end; first < sums.length; first = end) {
            end = to[patientOf[first]];
            double tied = 0;
            for (int event = first; event < end; event++) {
                tied += hazard[patientOf[event]] * value[patientOf[event]];
            }
            for (int event = first; event < end; event++) {
                sums[event] -= tied * (event - first) / (end - first);
            }
        }
        for (Lingering cell : lingering) {
            double[] joining = new double[cell.curve.length + 1];
            for (int j = 0; j < cell.patients.length; j++) {
                int i = cell.patients[j];
                joining[to[i] - cell.firstEvent] += cell.factors[j] * hazard[i] * value[i];
            }
            double joined = 0;
            for (int k = 0; k < cell.curve.length; k++) {
                joined += joining[k];
                sums[cell.firstEvent + k] += joined * cell.curve[k];
            }
        }
        return sums;
    }

    /** For each patient, the sum of a value over the events at which they were at risk, each times their share of that risk. */
    private double[] whileAtRisk(double[] value) {
        double[] upTo = new double[value.length + 1];
        for (int event = 0; event < value.length; event++) {
            upTo[event + 1] = upTo[event] + value[event] / atRisk[event];
        }
        double[] sums = new double[hazard.length];
        Arrays.setAll(sums, i -> upTo[to[i]] - upTo[from[i]]);
        for (Lingering cell : lingering) {
            double[] onwards = new double[cell.curve.length + 1];
            for (int k = cell.curve.length - 1; k >= 0; k--) {
                onwards[k] = onwards[k + 1] + cell.curve[k] * value[cell.firstEvent + k] / atRisk[cell.firstEvent + k];
            }
            for (int j = 0; j < cell.patients.length; j++) {
                sums[cell.patients[j]] += cell.factors[j] * onwards[to[cell.patients[j]] - cell.firstEvent];
            }
        }
        return RowVectors.product(sums, hazard);
    }

    /** Schoenfeld's residuals of a value that each patient has. */
    Residuals of(double[] value) {
        return new Residuals(value);
    }

    final class Residuals {
        // For each event: its patient's value, and that value's mean and variance among those at risk.
        final double[] observed;
        final double[] expected;
        final double[] information;

        private final double[] value;

        private Residuals(double[] value) {
            this.value = value;
            observed = Arrays.stream(patientOf).mapToDouble(i -> value[i]).toArray();
            expected = sums(value);
            information = sums(RowVectors.product(value, value));
            for (int event = 0; event < observed.length; event++) {
                expected[event] /= atRisk[event];
                information[event] =
                        Math.max(0, information[event] / atRisk[event] - expected[event] * expected[event]);
            }
        }

        /**
         * The score for an effect that follows a shape over the events. Each patient's part is Lin and Wei's: their own
         * residual, less what they were expected to give while at risk.
         */
        double score(double[] shape, double[] parts) {
            for (int event = 0; event < shape.length; event++) {
                parts[patientOf[event]] = shape[event] * (observed[event] - expected[event]);
            }
            double sum = SmallVectors.sum(parts);
            SmallVectors.addScaled(-1, RowVectors.product(value, whileAtRisk(shape)), parts);
            SmallVectors.addScaled(1, whileAtRisk(RowVectors.product(shape, expected)), parts);
            // What was expected adds up to 0 but for ties.
            SmallVectors.addScaled(
                    (sum - SmallVectors.sum(parts)) / parts.length, RowVectors.filled(parts.length, 1), parts);
            return SmallVectors.dot(RowVectors.product(shape, shape), information);
        }
    }
}
