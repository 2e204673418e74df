package dev.bindex.internal.posterior.modifiers;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.table.Encoding;
import dev.bindex.table.IncompleteRows;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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
     * @param index the raw index covariates, and then the gaps' indicators
     * @param ranges about how many ranges to cut a number into
     */
    static Grouping of(ListedTerm term, Encoding encoding, double[][] index, int ranges) {
        int size = index[0].length;
        int[] measured = IntStream.range(0, size)
                .filter(row -> !term.isFilled(index, encoding.index().size(), row))
                .toArray();
        if (measured.length == size && !term.covariates().isEmpty()) {
            return ofMeasured(term, encoding, index, ranges);
        }
        Grouping known = term.covariates().isEmpty() || measured.length == 0
                ? new Grouping(List.of("measured"), new int[measured.length], new double[0])
                : ofMeasured(term, encoding, pick(index, measured), ranges);
        return known.labels.isEmpty() ? known : known.withOthersMissing(measured, size);
    }

    private static double[][] pick(double[][] columns, int[] rows) {
        return Arrays.stream(columns)
                .map(column ->
                        Arrays.stream(rows).mapToDouble(row -> column[row]).toArray())
                .toArray(double[][]::new);
    }

    /** These groups of some of the patients, and one more of the rest, who have no number. */
    private Grouping withOthersMissing(int[] rows, int size) {
        int[] allGroups = new int[size];
        double[] allValues = new double[size];
        Arrays.fill(allGroups, labels.size());
        Arrays.fill(allValues, Double.NaN);
        for (int i = 0; i < rows.length; i++) {
            allGroups[rows[i]] = groupOf[i];
            allValues[rows[i]] = values.length == 0 ? Double.NaN : values[i];
        }
        return new Grouping(
                Stream.concat(labels.stream(), Stream.of(IncompleteRows.LEVEL)).toList(), allGroups, allValues);
    }

    private static Grouping ofMeasured(ListedTerm term, Encoding encoding, double[][] index, int ranges) {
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
                // A level that was left out as redundant is in the reference's group.
                .filter(source -> source.levels().size()
                        == covariates.size() + 1 + term.gaps().size())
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
