package dev.bindex.internal.posterior.modifiers;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.table.Encoding;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Patients divided by one term of the index.
 *
 * @param groupOf each patient's position among the labels
 * @param values each patient's number if the groups are ranges of one; otherwise empty
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Grouping(List<String> labels, int[] groupOf, double[] values) {
    /** A column with no more values than this has a group for each. */
    private static final int MOST_SEPARATE = 6;

    /** A cut may move by this share of a group to reach a round number. */
    private static final double SLACK = 0.1;

    /**
     * No groups for a number times several levels, which has no one axis.
     *
     * @param index the raw index covariates
     * @param ranges about how many ranges to cut a number into
     */
    static Grouping of(ListedTerm term, Encoding encoding, double[][] index, int ranges) {
        List<Encoding.Covariate> covariates =
                term.covariates().stream().map(encoding.index()::get).toList();
        if (covariates.get(0).factors().stream().allMatch(factor -> factor.level() != null)) {
            return byLevel(term, covariates, encoding, index);
        }
        return covariates.size() == 1
                ? byNumber(index[term.covariates().get(0)], ranges)
                : new Grouping(List.of(), new int[0], new double[0]);
    }

    private static Grouping byLevel(
            ListedTerm term, List<Encoding.Covariate> covariates, Encoding encoding, double[][] index) {
        List<String> labels = new ArrayList<>();
        labels.add(encoding.sources().stream()
                .filter(source -> term.columns().equals(List.of(source.name())))
                .map(source -> source.levels().get(0))
                .findFirst()
                .orElse("any other"));
        int[] groupOf = new int[index[0].length];
        for (int k = 0; k < covariates.size(); k++) {
            labels.add(covariates.get(k).factors().stream()
                    .map(factor -> String.valueOf(factor.level()))
                    .collect(Collectors.joining(", ")));
            double[] indicator = index[term.covariates().get(k)];
            for (int i = 0; i < groupOf.length; i++) {
                groupOf[i] = indicator[i] == 1 ? k + 1 : groupOf[i];
            }
        }
        return new Grouping(labels, groupOf, new double[0]);
    }

    private static Grouping byNumber(double[] values, int ranges) {
        double[] sorted =
                Arrays.stream(values).map(value -> value + 0.0).sorted().toArray();
        double[] distinct =
                Arrays.stream(sorted).distinct().limit(MOST_SEPARATE + 1).toArray();
        if (distinct.length <= MOST_SEPARATE) {
            return new Grouping(
                    Arrays.stream(distinct).mapToObj(Labels::of).toList(), groups(values, distinct), new double[0]);
        }
        double[] cuts = cuts(sorted, ranges);
        List<String> labels = new ArrayList<>();
        for (int k = 0; k < cuts.length; k++) {
            labels.add((k == 0 ? "up to " : "over " + Labels.of(cuts[k - 1]) + ", to ") + Labels.of(cuts[k]));
        }
        labels.add("over " + Labels.of(cuts[cuts.length - 1]));
        return new Grouping(labels, groups(values, cuts), values);
    }

    /** At least one, and each below the largest value. */
    private static double[] cuts(double[] sorted, int ranges) {
        int last = sorted.length - 1;
        double belowTop = Arrays.stream(sorted)
                .filter(value -> value < sorted[last])
                .max()
                .orElseThrow();
        double highest = roundest(belowTop, Math.nextDown(sorted[last]));
        int slack = Math.max(1, (int) (SLACK * sorted.length / ranges));
        return IntStream.range(1, ranges)
                .map(k -> k * sorted.length / ranges)
                .mapToDouble(rank -> roundest(sorted[Math.max(0, rank - slack)], sorted[Math.min(last, rank + slack)]))
                .map(cut -> cut < sorted[last] ? cut : highest)
                .sorted()
                .distinct()
                .toArray();
    }

    /** The number with the fewest digits from low to high, which reads well and is no one patient's own. */
    private static double roundest(double low, double high) {
        if (low == high) {
            return low;
        }
        BigDecimal middle = BigDecimal.valueOf(low / 2 + high / 2);
        for (int decimals = middle.scale() - middle.precision() - 1; decimals < middle.scale(); decimals++) {
            // A tie may be in range on one side only.
            for (RoundingMode mode : List.of(RoundingMode.HALF_UP, RoundingMode.HALF_DOWN)) {
                double rounded = middle.setScale(decimals, mode).doubleValue();
                if (low <= rounded && rounded <= high) {
                    return rounded;
                }
            }
        }
        return middle.doubleValue();
    }

    /** For each value, how many of the limits lie below it. */
    private static int[] groups(double[] values, double[] limits) {
        return Arrays.stream(values)
                .mapToInt(value -> {
                    int found = Arrays.binarySearch(limits, value + 0.0);
                    return found < 0 ? -found - 1 : found;
                })
                .toArray();
    }
}
