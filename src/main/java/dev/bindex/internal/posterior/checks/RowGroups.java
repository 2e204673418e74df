package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Groups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The groups of some of a trial's rows: what their random intercepts take up of a residual, and which rows must be
 * counted together in a sandwich variance. A trial without groups has an instance that does nothing.
 */
final class RowGroups {
    static final RowGroups NONE = new RowGroups();

    /** With this many groups their own sums give a sound variance, whatever happens within them. */
    static final int MANY = 40;

    /** In smaller groups, as in a crossover, the intercept takes up too much of each row for rows to count singly. */
    private static final int LARGE = 8;

    private static final int MOST_SWEEPS = 20;

    /** The widest first, so that nested intercepts settle quickly. */
    private final List<Level> levels = new ArrayList<>();

    private final @Nullable Partition randomisedWhole;

    private static final class Level {
        final Partition groups;
        final double precision;

        /** For each group: its intercept's posterior mean, and its rows in the trial for each one here. */
        final double[] fitted;

        final double[] rowsInTrial;

        Level(FittedTrial fit, int number, int[] rows) {
            Groups grouping = fit.trial().groups().get(number);
            groups = Partition.of(Arrays.stream(rows).mapToLong(grouping::of).toArray());
            precision = 1 / fit.interceptVariance(number);

            double[] means = fit.intercepts(number);
            int[] sizes = new int[grouping.count()];
            for (int row = 0; row < grouping.rows(); row++) {
                sizes[grouping.of(row)]++;
            }
            fitted = new double[groups.count()];
            rowsInTrial = new double[groups.count()];
            for (int part = 0; part < fitted.length; part++) {
                int group = grouping.of(rows[groups.firstRow(part)]);
                fitted[part] = means[group];
                rowsInTrial[part] = (double) sizes[group] / groups.size(part);
            }
        }
    }

    private RowGroups() {
        randomisedWhole = null;
    }

    RowGroups(FittedTrial fit, int[] rows, double[] arm) {
        for (int k = 0; k < fit.trial().groups().size(); k++) {
            levels.add(new Level(fit, k, rows));
        }
        levels.sort(Comparator.comparingInt(level -> level.groups.count()));
        randomisedWhole = ArmShares.randomisedWhole(levels.stream().map(level -> level.groups), arm)
                .orElse(null);
    }

    boolean any() {
        return !levels.isEmpty();
    }

    /** The widest groups that were randomised whole, if any were. */
    @Nullable
    Partition randomisedWhole() {
        return randomisedWhole;
    }

    /** For scores that the arm multiplies. Those of rows that were randomised singly are uncorrelated, even in one site. */
    RowDependence dependence(double[] weight) {
        Partition clusters = randomisedWhole();
        for (int k = 0; clusters == null && k < levels.size(); k++) {
            Partition groups = levels.get(k).groups;
            clusters = groups.count() >= MANY || groups.rows() <= LARGE * groups.count() ? groups : null;
        }
        return clusters == null ? givenIntercepts(weight) : new RowDependence(clusters, 1);
    }

    /** For scores that are independent if the model is right, though the fitted intercepts have shrunk them. */
    RowDependence givenIntercepts(double[] weight) {
        if (!any()) {
            return RowDependence.NONE;
        }
        return new RowDependence(null, 1 / (1 - SmallVectors.dot(leverage(weight), weight) / SmallVectors.sum(weight)));
    }

    /** The share of each row's own residual that its intercepts take up. The finest groups take nearly all of it. */
    double[] leverage(double[] weight) {
        double[] leverage = new double[weight.length];
        for (Level level : levels) {
            double[] total = RowVectors.product(level.groups.sums(weight), level.rowsInTrial);
            for (int i = 0; i < weight.length; i++) {
                leverage[i] = Math.max(leverage[i], weight[i] / (total[level.groups.partOf(i)] + level.precision));
            }
        }
        return leverage;
    }

    /** A copy of the posterior means of the intercepts, by level and group. */
    double[][] fittedIntercepts() {
        double[][] intercepts = new double[levels.size()][];
        for (int k = 0; k < intercepts.length; k++) {
            intercepts[k] = levels.get(k).fitted.clone();
        }
        return intercepts;
    }

    void add(double[][] intercepts, double[] predictor) {
        for (int k = 0; k < intercepts.length; k++) {
            Partition groups = levels.get(k).groups;
            for (int i = 0; i < predictor.length; i++) {
                predictor[i] += intercepts[k][groups.partOf(i)];
            }
        }
    }

    /** A step of scoring on the intercepts alone, under their prior. It updates them and the scores. */
    void settle(double[][] intercepts, double[] score, double[] weight) {
        double[][] information = new double[levels.size()][];
        for (int k = 0; k < information.length; k++) {
            information[k] = levels.get(k).groups.sums(weight);
        }
        for (int sweep = 0; sweep < (levels.size() > 1 ? MOST_SWEEPS : 1); sweep++) {
            for (int k = 0; k < intercepts.length; k++) {
                Level level = levels.get(k);
                double[] step = level.groups.sums(score);
                for (int part = 0; part < step.length; part++) {
                    step[part] = (step[part] - level.precision * intercepts[k][part])
                            / (information[k][part] + level.precision);
                    intercepts[k][part] += step[part];
                }
                for (int i = 0; i < score.length; i++) {
                    score[i] -= weight[i] * step[level.groups.partOf(i)];
                }
            }
        }
    }

    /** The scores that a term would give as a residual: each weight times what the intercepts leave of it. */
    double[] weigh(double[] term, double[] weight) {
        double[] score = RowVectors.product(term, weight);
        double[][] intercepts = new double[levels.size()][];
        for (int k = 0; k < intercepts.length; k++) {
            intercepts[k] = new double[levels.get(k).groups.count()];
        }
        settle(intercepts, score, weight);
        return score;
    }
}
