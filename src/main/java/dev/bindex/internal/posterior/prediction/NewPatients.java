package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ArmChances;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Trial;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Patients to predict for, in raw units, with NaN for what is unknown.
 *
 * @param index one array for each index covariate, and then one for each gap's indicator
 * @param main one array for each main-effect covariate
 * @param exposure each patient's time at risk; 1 where the family has none
 * @param chances for each arm after the control, each patient's probability of it
 * @param intercepts of their groups; null where none count
 */
@SuppressWarnings("ArrayRecordComponent") // A bundle of arguments, never compared.
public record NewPatients(
        double[][] index,
        double[][] main,
        double[] exposure,
        double[][] chances,
        @Nullable PatientIntercepts intercepts) {
    /** Some of a trial's own rows, each with an exposure of 1 and without its groups. */
    public static NewPatients of(Trial trial, int[] rows) {
        return new NewPatients(
                columns(trial, trial.contrastNames(), rows),
                columns(trial, trial.mainNames(), rows),
                RowVectors.filled(rows.length, 1),
                ArmChances.of(trial).ofRows(rows, 1, trial.arms().size()),
                null);
    }

    private static double[][] columns(Trial trial, List<String> names, int[] rows) {
        return names.stream()
                .map(name -> RowVectors.pick(trial.covariate(name), rows))
                .toArray(double[][]::new);
    }

    public int size() {
        return exposure.length;
    }

    /** As {@link GroupEffectDraws} takes them. */
    int @Nullable [] effectGroups() {
        return intercepts == null ? null : intercepts.effectGroups;
    }

    /** The posterior mean of what a patient's groups add. */
    double meanIntercept(int row) {
        return intercepts == null ? 0 : intercepts.mean[row];
    }

    /** Whether all that the arms' expected outcomes need, beyond the index, is known. */
    boolean hasBaseline(int row) {
        return Contrasts.isComplete(main, row) && !Double.isNaN(exposure[row] + chances[0][row]);
    }
}
