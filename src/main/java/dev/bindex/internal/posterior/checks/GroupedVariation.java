package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.TDistribution;

/**
 * Tests one arm's effect for variation where groups' effects differ. What differs only between groups then has as many
 * observations as there are groups. With many, their own sums give the scan a sound variance. With few, it has a t-test
 * (Knapp and Hartung 2003). Any other covariate must show its effect within the groups, since a trend in their means may
 * come from whatever else differs between them.
 */
final class GroupedVariation {
    /** How often chance shows a trend between the groups, over all the covariates and arms. */
    private static final double LEVEL = 0.01;

    /** A covariate is centred in each group if the groups hold over this share of its variance. Past the next, it is theirs alone. */
    private static final double MUCH = 0.3;

    private static final double NEARLY_ALL = 0.95;

    private final Partition groups;
    private final double[] score;
    private final double[] information;
    private final double[] groupScore;
    private final double[] groupInformation;
    private final double[][] covariates;

    /** @param score each row's, for a change in an effect that is the same in every group */
    GroupedVariation(Partition groups, double[] score, double[] information, double[][] covariates) {
        this.groups = groups;
        this.score = score;
        this.information = information;
        this.covariates = covariates;
        groupScore = groups.sums(score);
        groupInformation = groups.sums(information);
    }

    private boolean hasManyGroups() {
        return groups.count() >= RowGroups.MANY;
    }

    /** The covariates that differ only between a few groups are zeros to it. */
    DirectionScan scan(RowDependence rows) {
        double[][] columns = Arrays.stream(covariates).map(this::toScan).toArray(double[][]::new);
        if (hasManyGroups()) {
            return DirectionScan.forVariation(columns, score, information, new RowDependence(groups, 1));
        }
        double[] within = new double[score.length];
        Arrays.setAll(within, i -> score[i] - information[i] * perUnit(groupScore, groups.partOf(i)));
        return DirectionScan.forVariation(columns, within, information, rows);
    }

    private double perUnit(double[] sums, int group) {
        return groupInformation[group] > 0 ? sums[group] / groupInformation[group] : 0;
    }

    private double[] groupMeans(double[] column) {
        double[] sums = groups.sums(RowVectors.product(column, information));
        return IntStream.range(0, sums.length)
                .mapToDouble(group -> perUnit(sums, group))
                .toArray();
    }

    private double[] withinGroups(double[] column) {
        double[] means = groupMeans(column);
        double[] centred = new double[column.length];
        Arrays.setAll(centred, i -> column[i] - means[groups.partOf(i)]);
        return centred;
    }

    private double shareBetween(double[] column) {
        double[] within = withinGroups(column);
        return 1 - SmallVectors.dot(within, within) / within.length;
    }

    private double[] toScan(double[] column) {
        double between = shareBetween(column);
        if (between > NEARLY_ALL) {
            return hasManyGroups() ? column : new double[column.length];
        }
        return between < MUCH
                ? column
                : Arrays.stream(withinGroups(column))
                        .map(value -> value / Math.sqrt(1 - between))
                        .toArray();
    }

    /** Whether the groups' effects follow some covariate that differs only between them. */
    boolean hasTrendBetweenGroups(int arms) {
        int[] used = IntStream.range(0, groups.count())
                .filter(group -> groupInformation[group] > 0)
                .toArray();
        if (hasManyGroups() || used.length < 3) {
            return false;
        }
        List<double[]> trends = Arrays.stream(covariates)
                .filter(column -> shareBetween(column) > NEARLY_ALL)
                .map(this::groupMeans)
                .toList();
        return trends.stream()
                .anyMatch(means -> trend(used, means)
                        > TDistribution.of(used.length - 2)
                                .inverseSurvivalProbability(LEVEL / 2 / arms / trends.size()));
    }

    /** The size of the slope's t, with weights from DerSimonian and Laird's variance of the effects. */
    private double trend(int[] used, double[] means) {
        double total = 0;
        double squares = 0;
        double sum = 0;
        double scatter = 0;
        for (int g : used) {
            total += groupInformation[g];
            squares += groupInformation[g] * groupInformation[g];
            sum += groupScore[g];
            scatter += groupScore[g] * perUnit(groupScore, g);
        }
        double variance = Math.max(0, scatter - sum * sum / total - (used.length - 1)) / (total - squares / total);
        double[] weight = Arrays.stream(used)
                .mapToDouble(g -> 1 / (variance + 1 / groupInformation[g]))
                .toArray();
        double[] x = centred(Arrays.stream(used).mapToDouble(g -> means[g]).toArray(), weight);
        double[] y = centred(
                Arrays.stream(used).mapToDouble(g -> perUnit(groupScore, g)).toArray(), weight);
        double explained = Math.pow(SmallVectors.dot(x, y), 2) / SmallVectors.dot(x, x);
        // The groups' own sampling variance is the least that can be left over.
        double least = Arrays.stream(used)
                .mapToDouble(g -> 1 / (1 + variance * groupInformation[g]))
                .average()
                .orElseThrow();
        return Math.sqrt(explained / Math.max(least, (SmallVectors.dot(y, y) - explained) / (used.length - 2)));
    }

    /** About their weighted mean, and times the roots of the weights. */
    private static double[] centred(double[] values, double[] weight) {
        double mean = SmallVectors.dot(values, weight) / SmallVectors.sum(weight);
        return IntStream.range(0, values.length)
                .mapToDouble(g -> Math.sqrt(weight[g]) * (values[g] - mean))
                .toArray();
    }
}
