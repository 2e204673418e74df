package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.scan.RowVectors;
import java.util.Arrays;

/**
 * A trial's events in order of time, each with the treated share of those at risk, weighted by their fitted hazards.
 * Tied events are put in an order that is drawn from the model, since Efron's approximation would make a large tie look
 * like a change in the hazard ratio. Only a fit by release 0.2.0 still has ties here, which leave by equal steps.
 */
final class RiskSets {
    /** For each event: whether it was in the treated arm, and the chance that it would be. */
    final double[] observed;

    final double[] expected;

    /** Each event's rank as a share of all, with ties at their middle. */
    final double[] position;

    private final double[] treated;
    private final double[] hazard;
    private final double[] atRisk;

    /** For each patient, the number of events up to and at their time. */
    private final int[] eventsSeen;

    private final int[] patientOf;

    RiskSets(FittedValues patients) {
        treated = patients.treated;
        double[] status = patients.pick(patients.trial.status().orElseThrow());
        int events = (int) SmallVectors.sum(status);
        observed = new double[events];
        expected = new double[events];
        position = new double[events];
        atRisk = new double[events];
        patientOf = new int[events];
        eventsSeen = new int[patients.size()];
        hazard = Arrays.stream(patients.predictor).map(Math::exp).toArray();
        Ranking times = Ranking.of(patients.family
                .baselineHazard()
                .orElseThrow()
                .orderOfTimes(patients.trial, patients.rows, patients.parameters, patients.predictor));
        double[] risk = new double[2];
        int seen = events;
        for (int end = patients.size(), start = end; end > 0; end = start) {
            double[] tied = new double[2];
            int first = seen;
            for (; start > 0 && times.sorted[start - 1] == times.sorted[end - 1]; start--) {
                int patient = times.order[start - 1];
                eventsSeen[patient] = seen;
                risk[(int) treated[patient]] += hazard[patient];
                if (status[patient] == 1) {
                    tied[(int) treated[patient]] += hazard[patient];
                    patientOf[--first] = patient;
                }
            }
            for (int event = first; event < seen; event++) {
                double gone = (double) (event - first) / (seen - first);
                atRisk[event] = risk[0] + risk[1] - gone * (tied[0] + tied[1]);
                expected[event] = (risk[1] - gone * tied[1]) / atRisk[event];
                observed[event] = treated[patientOf[event]];
                position[event] = (first + seen) / (2.0 * events);
            }
            seen = first;
        }
    }

    double[] information() {
        return Arrays.stream(expected).map(share -> share * (1 - share)).toArray();
    }

    /**
     * The score for an effect that follows a shape over the events, from Schoenfeld's residuals. Each patient's part is
     * Lin and Wei's: their own residual, less what they were expected to give while at risk.
     */
    double score(double[] shape, double[] parts) {
        double[] whileTreated = new double[shape.length + 1];
        double[] whileControl = new double[shape.length + 1];
        double variance = 0;
        for (int event = 0; event < shape.length; event++) {
            parts[patientOf[event]] = shape[event] * (observed[event] - expected[event]);
            whileTreated[event + 1] = whileTreated[event] + shape[event] * (1 - expected[event]) / atRisk[event];
            whileControl[event + 1] = whileControl[event] - shape[event] * expected[event] / atRisk[event];
            variance += shape[event] * shape[event] * expected[event] * (1 - expected[event]);
        }
        double sum = SmallVectors.sum(parts);
        for (int i = 0; i < parts.length; i++) {
            parts[i] -= hazard[i] * (treated[i] == 1 ? whileTreated : whileControl)[eventsSeen[i]];
        }
        // What was expected adds up to 0 but for ties.
        SmallVectors.addScaled(
                (sum - SmallVectors.sum(parts)) / parts.length, RowVectors.filled(parts.length, 1), parts);
        return variance;
    }
}
