package dev.bindex.internal.study;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The units that were randomised, and the standard errors that follow from the groups. A unit is a row, or the rows that
 * are tied together by groups whose rows all share an arm.
 */
final class TrialUnits {
    private final Trial trial;
    /** A row of each row's unit, the same for all its rows. */
    private final int[] leader;

    TrialUnits(Trial trial) {
        this.trial = trial;
        leader = IntStream.range(0, trial.size()).toArray();
        for (Groups groups : trial.groups()) {
            if (groups.fixes(trial.arm())) {
                join(groups);
            }
        }
        Arrays.setAll(leader, this::find);
    }

    private void join(Groups groups) {
        int[] lastRow = new int[groups.count()];
        for (int row = 0; row < leader.length; row++) {
            lastRow[groups.of(row)] = row;
        }
        for (int row = 0; row < leader.length; row++) {
            int root = find(row);
            leader[root] = find(lastRow[groups.of(row)]);
        }
    }

    private int find(int row) {
        int at = row;
        while (leader[at] != at) {
            leader[at] = leader[leader[at]];
            at = leader[at];
        }
        return at;
    }

    /** One row of each unit. */
    int[] leaders() {
        return IntStream.range(0, leader.length)
                .filter(row -> leader[row] == row)
                .toArray();
    }

    int leaderOf(int row) {
        return leader[row];
    }

    /**
     * Of the mean of a value for each row: the largest of those that take the units, or any one grouping's groups, as
     * independent. The largest, because an estimate from a few groups is often far too small.
     */
    double standardError(double[] values) {
        if (trial.groups().isEmpty()) {
            return Moments.standardError(values);
        }
        double largest = clustered(values, this::leaderOf, leaders().length);
        for (Groups groups : trial.groups()) {
            largest = Math.max(largest, clustered(values, groups::of, groups.count()));
        }
        return largest;
    }

    private static double clustered(double[] values, IntUnaryOperator cluster, int clusters) {
        double mean = Moments.mean(values);
        double[] sums = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            sums[cluster.applyAsInt(row)] += values[row] - mean;
        }
        return Math.sqrt(SmallVectors.dot(sums, sums) * clusters / (clusters - 1)) / values.length;
    }
}
