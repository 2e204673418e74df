package dev.bindex.internal.posterior.randomisation;

import dev.bindex.internal.design.ArmChances;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * The difference between an arm and the control on the outcome's own scale, from an analysis of covariance on the main effects. It
 * holds however wrong that linear model is, because the arm was randomised. The outcome is a rank if it has levels, a
 * rate if it has an exposure, and the Aalen-Johansen risk by the horizon if it is a time. Rows are weighted by the inverse
 * of their chance of their own arm. Groups within which patients were randomised are strata, and the widest that were
 * randomised whole are the units of the sandwich variance. Groups that have their own
 * effects take their place, since the estimate is then for groups like them.
 */
public final class DesignEstimate {
    /** Covariates cost more than they gain unless there are this many units for each. */
    private static final int UNITS_EACH = 4;

    /** Rows times covariates squared, which takes a few seconds. */
    private static final double MOST_WORK = 4e9;

    /** A further grouping of strata with more groups than this is not adjusted for. */
    private static final int MOST_INDICATORS = 100;

    private final Ancova fit;

    private DesignEstimate(Ancova fit) {
        this.fit = fit;
    }

    /**
     * One for each arm after the control, or none if the trial cannot give them all, as when a covariate fixes the arm.
     *
     * @param confounders the main effects within which the ratio of allocation varied, which are never left out
     */
    public static List<DesignEstimate> of(Trial trial, OutcomeFamily family, List<String> confounders) {
        double[] arm = new double[trial.size()];
        trial.arm().get(0, arm);
        double[] weight = weights(trial, arm);
        double[] outcome = outcome(trial, family, weight).orElse(null);
        if (outcome == null) {
            return List.of();
        }
        Partition units = ArmShares.randomisedWhole(trial.groups().stream().map(DesignEstimate::partition), arm)
                .orElse(null);
        List<Groups> blocks = trial.groups().stream()
                .filter(groups -> !ArmShares.fixArm(partition(groups), arm))
                .sorted(Comparator.comparingInt(groups -> -groups.count()))
                .toList();
        int count = trial.mainNames().size();
        boolean affordable = count * UNITS_EACH <= (units == null ? trial.size() : units.count())
                && (double) trial.size() * count * count <= MOST_WORK;
        List<IntToDoubleFunction> columns = indicators(blocks);
        List<String> designed = trial.strata()
                .map(strata -> strata.names().subList(1, strata.count()))
                .orElse(List.of());
        for (String name : affordable && family.horizon().isEmpty()
                ? trial.mainNames()
                : Stream.concat(designed.stream(), confounders.stream())
                        .distinct()
                        .toList()) {
            columns.add(trial.covariate(name)::get);
        }

        Partition strata = blocks.isEmpty() ? Partition.of(new long[trial.size()]) : partition(blocks.get(0));
        List<DesignEstimate> estimates = new ArrayList<>();
        int others = trial.arms().size() - 1;
        for (int wanted = 1; wanted <= others; wanted++) {
            List<IntToDoubleFunction> all = new ArrayList<>(columns);
            // The indicator of each arm but the control, with the wanted one last.
            for (int k = 0; k < others; k++) {
                int each = (wanted + k) % others + 1;
                all.add(row -> arm[row] == each ? 1 : 0);
            }
            all.add(row -> outcome[row]);
            estimates.add(new DesignEstimate(new Ancova(
                    all,
                    weight,
                    strata,
                    trial.effectBy().map(DesignEstimate::partition).orElse(units))));
        }
        return estimates.stream().allMatch(each -> each.fit.isDetermined()) ? List.copyOf(estimates) : List.of();
    }

    private static double[] weights(Trial trial, double[] arm) {
        DoubleBuffer exposure = trial.exposure().orElse(null);
        ArmChances chances = ArmChances.of(trial);
        double[] weight = new double[arm.length];
        Arrays.setAll(weight, i -> (exposure == null ? 1 : exposure.get(i)) / chances.of(i, (int) arm[i]));
        return weight;
    }

    private static Optional<double[]> outcome(Trial trial, OutcomeFamily family, double[] weight) {
        if (family.baselineHazard().isPresent()) {
            return PseudoRisks.of(trial, weight, family.baselineHazard().get().recordedHorizon());
        }
        double[] outcome = new double[weight.length];
        family.response(trial).get(0, outcome);
        trial.exposure().ifPresent(exposure -> Arrays.setAll(outcome, i -> outcome[i] / exposure.get(i)));
        return Optional.of(outcome);
    }

    /** The finest grouping is the strata. Those that cross it need columns of their own. */
    private static List<IntToDoubleFunction> indicators(List<Groups> finestFirst) {
        List<IntToDoubleFunction> columns = new ArrayList<>();
        for (Groups groups : finestFirst) {
            if (groups.count() <= MOST_INDICATORS && !finestFirst.get(0).isNestedIn(groups)) {
                IntStream.range(1, groups.count())
                        .forEach(group -> columns.add(row -> groups.of(row) == group ? 1 : 0));
            }
        }
        return columns;
    }

    private static Partition partition(Groups groups) {
        return Partition.of(
                IntStream.range(0, groups.rows()).mapToLong(groups::of).toArray());
    }

    /** The estimate, its standard error, and a 95% interval from Student's distribution. */
    public DrawSpread difference() {
        double sd = Math.sqrt(fit.variance);
        double margin = sd * quantile(Marginal.INTERVAL_TAIL);
        return new DrawSpread(fit.estimate, sd, fit.estimate - margin, fit.estimate + margin);
    }

    /** How many standard errors the estimate's error passes, upwards, with this chance. */
    public double quantile(double tail) {
        return TDistribution.of(degrees()).inverseSurvivalProbability(tail);
    }

    public double degrees() {
        return Math.max(1, fit.degrees);
    }

    /** Each row's part in the estimate's error; not to be modified. */
    public double[] influence() {
        return fit.influence;
    }

    /** Each row's weight in the estimate, negative for a control; not to be modified. */
    public double[] contrast() {
        return fit.contrast;
    }
}
