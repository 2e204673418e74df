package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.RowMeans;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Stratification;
import dev.bindex.table.Encoding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A covariate whose hazard ratio changes with time, by Grambsch and Therneau's test.
 *
 * @param column the one from which it is made
 * @param deviate the test's, in standard errors
 * @param change the range of its log hazard ratio over time
 * @param mayBeStrata whether its values are few, and each has patients of each arm
 */
record DriftingCovariate(String column, double deviate, double change, boolean mayBeStrata) {
    /** How often chance finds one, over all the covariates. */
    private static final double LEVEL = 0.004;

    /** Strong predictors fade a little in any large trial, so the ratio must change by this factor. */
    private static final double MATERIAL = 2;

    private static final int PERIODS = 3;
    private static final int MOST_STRATA = 12;

    /** The clearest, if any is clear. One that the strata fix has no information, and is passed over. */
    static Optional<DriftingCovariate> in(CheckedFit fit, RiskSets events) {
        double[][] columns = fit.all.columns();
        double limit = NormalDistribution.of(0, 1).inverseSurvivalProbability(LEVEL / 4 / columns.length);
        Encoding encoding = fit.whole.encoding();
        Map<String, List<Encoding.Factor>> factors = new HashMap<>();
        Stream.concat(encoding.index().stream(), encoding.main().stream())
                .forEach(each -> factors.put(each.name(), each.factors()));
        List<DriftingCovariate> found = new ArrayList<>();
        for (int j = 0; j < columns.length; j++) {
            List<Encoding.Factor> made = factors.getOrDefault(fit.all.names().get(j), List.of());
            RiskSets.Residuals residuals = events.of(columns[j]);
            if (made.size() != 1 || SmallVectors.sum(residuals.information) < 1) {
                continue;
            }
            double change = change(events.position, residuals, columns[j]);
            if (change > Math.log(MATERIAL)) {
                double[] deviates =
                        Drift.deviates(events.position, residuals.information, fit.patients, residuals::score);
                String column = made.get(0).column();
                found.add(new DriftingCovariate(
                        column, Math.max(deviates[0], deviates[1]), change, mayBeStrata(column, fit)));
            }
        }
        return found.stream()
                .filter(each -> each.deviate > limit)
                .max(Comparator.comparingDouble(DriftingCovariate::deviate));
    }

    /** The range over the periods of the log hazard ratio, between two levels or across two sds. */
    private static double change(double[] position, RiskSets.Residuals residuals, double[] column) {
        double[] score = new double[PERIODS];
        // A unit of information keeps a period that has next to none from seeming to differ.
        double[] information = RowVectors.filled(PERIODS, 1);
        for (int event = 0; event < position.length; event++) {
            int period = (int) (PERIODS * position[event]);
            score[period] += residuals.observed[event] - residuals.expected[event];
            information[period] += residuals.information[event];
        }
        DoubleSummaryStatistics slopes = IntStream.range(0, PERIODS)
                .mapToDouble(k -> score[k] / information[k])
                .summaryStatistics();
        DoubleSummaryStatistics values = Arrays.stream(column).summaryStatistics();
        boolean twoValued =
                Arrays.stream(column).allMatch(value -> value == values.getMin() || value == values.getMax());
        return (slopes.getMax() - slopes.getMin()) * (twoValued ? values.getMax() - values.getMin() : 2);
    }

    /** Rows that lack a stratum are dropped, so a column with gaps will not do. */
    private static boolean mayBeStrata(String column, CheckedFit fit) {
        Encoding encoding = fit.whole.encoding();
        if (encoding.incomplete()
                .filter(kept -> kept.gaps().containsKey(column))
                .isPresent()) {
            return false;
        }
        Partition strata = Partition.of(Arrays.stream(RowMeans.strataOf(fit.patients.trial, fit.patients.rows))
                .asLongStream()
                .toArray());
        return ColumnValues.of(fit.patients, encoding).stream()
                .anyMatch(each -> each.name().equals(column)
                        && (each.labelled() || each.values().count() <= MOST_STRATA)
                        && each.values().and(strata).count() <= Stratification.LIMIT
                        && ArmShares.pureShare(each.values().and(strata), fit.patients.arm) == 0);
    }

    String finding() {
        return "The hazards of " + Labels.quote(column) + " are not proportional: its hazard ratio changes about "
                + Drift.ratio(change) + "-fold between thirds of the events.";
    }

    Remedy remedy(Refits refits) {
        return mayBeStrata
                ? refits.withStrata(
                        "Give each of its values a baseline hazard of its own, which takes them as labels.",
                        List.of(column))
                : new Remedy("Put its values in a few bands, each with patients of each arm, and name that column with "
                        + Setting.STRATA + ".");
    }
}
