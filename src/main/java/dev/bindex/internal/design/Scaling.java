package dev.bindex.internal.design;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What carries a patient from raw units to the model's scale. It holds no patient rows.
 *
 * @param main the main-effect covariates, without the intercept
 * @param indexCorrelation S = X'X / n of the standardised index covariates, rescaled to a unit diagonal if some were
 *     filled in; p by p, and never modified
 * @param outcomeCentre with {@code outcomeScale}, how a measurement was standardised; otherwise 0 and 1
 * @param propensity the mean probability of treatment
 * @param propensityVaries whether that probability differed among the trial's patients
 * @param groups each way in which the trial's rows are grouped
 * @param gaps each gap in the index covariates that has an effect of its own
 * @param strata null if the trial has none
 */
@SuppressWarnings("ArrayRecordComponent") // Hot loops read the matrix.
public record Scaling(
        List<ColumnScale> index,
        List<ColumnScale> main,
        double[] indexCorrelation,
        double outcomeCentre,
        double outcomeScale,
        double propensity,
        boolean propensityVaries,
        List<GroupFacts> groups,
        List<GapFacts> gaps,
        @Nullable StrataFacts strata)
        implements Serializable {
    public Scaling {
        index = List.copyOf(index);
        main = List.copyOf(main);
        // An object that an earlier release serialised may have neither.
        gaps = List.copyOf(Objects.requireNonNullElse(gaps, List.of()));
        groups = List.copyOf(Objects.requireNonNullElse(groups, List.of()));
    }

    Scaling(
            List<ColumnScale> index,
            List<ColumnScale> main,
            double[] indexCorrelation,
            double outcomeCentre,
            double outcomeScale,
            double propensity,
            boolean propensityVaries,
            List<GroupFacts> groups,
            List<GapFacts> gaps) {
        this(
                index,
                main,
                indexCorrelation,
                outcomeCentre,
                outcomeScale,
                propensity,
                propensityVaries,
                groups,
                gaps,
                null);
    }

    /** Checks the trial and measures its columns. */
    public static Scaling of(Trial trial, ModelSettings settings) {
        TrialChecks.check(trial, settings);
        GroupChecks.check(trial, settings);
        Scaling measured = Standardiser.measure(trial, settings);
        return trial.strata()
                .map(strata -> measured.with(StrataFacts.of(strata, trial)))
                .orElse(measured);
    }

    private Scaling with(StrataFacts facts) {
        return new Scaling(
                index,
                main,
                indexCorrelation,
                outcomeCentre,
                outcomeScale,
                propensity,
                propensityVaries,
                groups,
                gaps,
                facts);
    }

    /** The stratum of each of some patients, from their main effects in raw units; all 0 if there are no strata. */
    public int[] strataOf(double[][] mainEffects, int from, int rows) {
        int[] found = new int[rows];
        int[] positions = strata == null ? new int[0] : strata.positionsIn(main);
        for (int stratum = 1; stratum < positions.length; stratum++) {
            for (int row = 0; row < rows; row++) {
                found[row] = mainEffects[positions[stratum]][from + row] == 1 ? stratum : found[row];
            }
        }
        return found;
    }

    /** The mean probability of treatment in each of some patients' strata, or else in the trial. */
    public double[] usualPropensities(double[][] mainEffects, int rows) {
        StrataFacts facts = strata;
        return Arrays.stream(strataOf(mainEffects, 0, rows))
                .mapToDouble(stratum ->
                        facts == null ? propensity : facts.propensities().get(stratum))
                .toArray();
    }

    /** sd(x'beta) in the trial, for the direction that starts at {@code beta[offset]}. */
    public double indexSd(double[] beta, int offset) {
        return Math.sqrt(SmallVectors.quadraticForm(indexCorrelation, index.size(), beta, offset));
    }
}
