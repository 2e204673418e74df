package dev.bindex.internal.design;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.model.Trial;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What carries a patient from raw units to the model's scale. It holds no patient rows.
 *
 * @param main the main-effect covariates, without the intercept
 * @param indexCorrelation S = X'X / n of the standardised index covariates, rescaled to a unit diagonal if some were
 *     filled in; p by p, and never modified
 * @param outcomeCentre with {@code outcomeScale}, how a measurement was standardised; otherwise 0 and 1
 * @param propensity the mean probability of any arm but the control
 * @param propensityVaries whether that probability differed among the trial's patients
 * @param groups each way in which the trial's rows are grouped
 * @param gaps each gap in the index covariates that has an effect of its own
 * @param shares the mean probability of each arm, the control first; if none are given, those of two arms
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
        List<Double> shares,
        @Nullable StrataFacts strata)
        implements Serializable {
    public Scaling {
        index = List.copyOf(index);
        main = List.copyOf(main);
        // An object that an earlier release serialised may have neither.
        gaps = List.copyOf(Objects.requireNonNullElse(gaps, List.of()));
        groups = List.copyOf(Objects.requireNonNullElse(groups, List.of()));
        shares = shares == null || shares.isEmpty() ? List.of(1 - propensity, propensity) : List.copyOf(shares);
    }

    /** The number of the arms' orthogonal contrasts, which is also that of the arms that are compared with the control. */
    public int contrasts() {
        return shares.size() - 1;
    }

    /** The groups that each have a treatment effect of their own, if any do. */
    public Optional<GroupFacts> effectBy() {
        return groups.stream().filter(GroupFacts::ownEffects).findAny();
    }

    /** How many values a chain keeps the moments of: every intercept, and then any effects for each comparison in turn. */
    public int groupValues() {
        return groups.stream()
                .mapToInt(each -> each.count() * (each.ownEffects() ? 1 + contrasts() : 1))
                .sum();
    }

    /** Whether a main effect marks a stratum that is a group too, whose random intercept is then the stratum's own. */
    public boolean isLeftToGroups(String mainEffect) {
        StrataFacts facts = strata;
        return facts != null
                && facts.names().contains(mainEffect)
                && groups.stream().anyMatch(each -> Labels.key(each.name()).equals(Labels.key(facts.name())));
    }

    /** Checks the trial and measures its columns. */
    public static Scaling of(Trial trial, ModelSettings settings) {
        TrialChecks.check(trial, settings);
        GroupChecks.check(trial, settings);
        return Standardiser.measure(trial, settings);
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

    /** The mean probability of each arm in a stratum, or in the trial if it has no strata. */
    public List<Double> sharesIn(int stratum) {
        return strata == null ? shares : strata.shares().get(stratum);
    }

    /** For each arm after the control, its mean probability in each of some patients' strata. */
    public double[][] usualChances(double[][] mainEffects, int rows) {
        int[] found = strataOf(mainEffects, 0, rows);
        return IntStream.rangeClosed(1, contrasts())
                .mapToObj(arm -> Arrays.stream(found)
                        .mapToDouble(stratum -> sharesIn(stratum).get(arm))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** sd(x'beta) in the trial, for the direction that starts at {@code beta[offset]}. */
    public double indexSd(double[] beta, int offset) {
        return Math.sqrt(SmallVectors.quadraticForm(indexCorrelation, index.size(), beta, offset));
    }
}
