package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.RowVectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds a patient's several rows without an identifier, from covariates that repeat beyond chance. How often patients
 * match by chance depends on the covariates' joint distribution, so both tests here hold whatever that is.
 */
final class RepeatedCovariates {
    /** With fewer sets of matching rows they are strata, whose arms are the business of {@link Allocation}. */
    private static final int FEWEST_SETS = 12;

    /** Chance passes this in about 1 trial in 100,000 for each choice of columns. */
    private static final double CLEAR = 4.3;

    /** Matching rows must add this much to the variance of a sum of arms. With two rows a patient they double it. */
    private static final double LEAST_INFLATION = 1.4;

    /** A trial with more rows to a patient than this has a plainer sign of it. */
    private static final int MOST_ROWS = 50;

    private static final int MOST_COLUMNS = 12;

    private final RandomisedUnits units;
    private final List<ColumnValues> columns;
    private @Nullable List<double[]> unexplainedArms;

    private RepeatedCovariates(RandomisedUnits units, List<ColumnValues> columns) {
        this.units = units;
        this.columns = columns;
    }

    /** The columns in which rows match as one patient's do; none if there is no sign of that. */
    static List<String> find(RandomisedUnits units, List<ColumnValues> columns) {
        List<ColumnValues> finest = new ArrayList<>(columns);
        finest.sort(Comparator.comparingInt(column -> -column.values().count()));
        return new RepeatedCovariates(units, finest.subList(0, Math.min(MOST_COLUMNS, finest.size()))).search();
    }

    /** A covariate such as the week changes within a patient, so each is also left out in turn, and taken alone. */
    private List<String> search() {
        Set<List<ColumnValues>> choices = new LinkedHashSet<>(List.of(columns));
        for (ColumnValues column : columns) {
            List<ColumnValues> others = new ArrayList<>(columns);
            others.remove(column);
            choices.add(others);
        }
        for (ColumnValues column : columns) {
            choices.add(List.of(column));
        }
        for (List<ColumnValues> choice : choices) {
            if (!choice.isEmpty()
                    && (shareArms(match(choice)) || (choice.size() == columns.size() && comeInEqualSets(choice)))) {
                return choice.stream().map(ColumnValues::name).distinct().toList();
            }
        }
        return List.of();
    }

    private Partition match(List<ColumnValues> choice) {
        if (choice.size() == 1) {
            return choice.get(0).values();
        }
        long[] keys = new long[units.rows.size()];
        for (ColumnValues column : choice) {
            Partition values = column.values();
            for (int i = 0; i < keys.length; i++) {
                keys[i] = keys[i] * 0x9E3779B97F4A7C15L + values.partOf(i);
            }
        }
        return Partition.of(keys);
    }

    /** Randomisation gives matching patients independent arms, so the products of their pairs add up to about 0. */
    private boolean shareArms(Partition sets) {
        if (sets.repeats() < FEWEST_SETS || sets.count() < FEWEST_SETS || sets.rows() > MOST_ROWS * sets.count()) {
            return false;
        }
        return unexplainedArms().stream().anyMatch(arm -> shareArm(sets, arm));
    }

    private static boolean shareArm(Partition sets, double[] arm) {
        double[] squares = RowVectors.product(arm, arm);
        double armVariance = Moments.mean(squares);
        double armSkewSquared = Math.pow(SmallVectors.dot(squares, arm) / arm.length, 2) / Math.pow(armVariance, 3);
        double[] sums = sets.sums(arm);
        double[] own = sets.sums(squares);
        double excess = 0;
        double variance = 0;
        double thirdCumulant = 0;
        int count = 0;
        for (int set = 0; set < sums.length; set++) {
            double size = sets.size(set);
            excess += (sums[set] * sums[set] - own[set]) / (size * armVariance);
            variance += 2 * (size - 1) / size;
            thirdCumulant += (8 * (size - 2) + 4 * armSkewSquared) * (size - 1) / (size * size);
            count += size > 1 ? 1 : 0;
        }
        // Wilson and Hilferty's cube root, for the chi-squared variable that is as skewed.
        double skew = Math.max(0.01, thirdCumulant / Math.pow(variance, 1.5));
        double z = 6 / skew * (Math.cbrt(1 + skew / 2 * excess / Math.sqrt(variance)) - 1) + skew / 6;
        return count >= FEWEST_SETS && z > CLEAR && excess > (LEAST_INFLATION - 1) * count;
    }

    /** What is left of each split of the arms once its trends in the covariates are out, since those too make matching rows agree. */
    private List<double[]> unexplainedArms() {
        if (unexplainedArms == null) {
            unexplainedArms = units.shares.splits().stream()
                    .map(split -> split.centred().clone())
                    .toList();
            for (double[] arm : unexplainedArms) {
                new StagewiseFit(arm, RowVectors.filled(arm.length, 1), RowGroups.NONE)
                        .addClearTerms(units.covariates.columns());
            }
        }
        return unexplainedArms;
    }

    /**
     * For a crossover, whose rows do not share an arm. Among independent patients, let f(k) sets have k rows. Then k! f(k)
     * is log-convex in expectation, so the counts can have no sharp peak.
     */
    private boolean comeInEqualSets(List<ColumnValues> choice) {
        if (units.rows.groups.any() || choice.stream().allMatch(ColumnValues::mayBeSites)) {
            return false;
        }
        Partition sets = match(choice);
        int[] counts = new int[MOST_ROWS + 2];
        for (int set = 0; set < sets.count(); set++) {
            counts[Math.min(sets.size(set), MOST_ROWS + 1)]++;
        }
        for (int k = 2; k < MOST_ROWS; k++) {
            double peak = Math.max(0, Math.sqrt(counts[k]) - 1.5);
            double sides = (Math.sqrt(counts[k - 1]) + 1.5) * (Math.sqrt(counts[k + 1]) + 1.5);
            if (peak * peak > sides * Math.sqrt(1 + 1.0 / k) * 2 && 4 * k * counts[k] > sets.rows()) {
                return true;
            }
        }
        return false;
    }
}
