package dev.bindex.internal.design;

import dev.bindex.internal.numeric.Moments;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Measures a covariate's {@link NormalScores}. The sorted patients are cut into groups, which never part equal values,
 * and each entry of the table is a trimmed mean over one group. So the table holds no one patient's value, and one wild
 * value does not move it.
 */
public final class QuantileTable {
    /** The flexible model takes normal scores of a continuous covariate whose skewness passes this, either way. */
    public static final double SKEWED = 1.5;

    /** A covariate is continuous if it has more distinct values than this. */
    public static final int MOST_DISCRETE_VALUES = 10;

    private static final int LEAST_GROUP = 5;
    /** A group that is large enough ends before its scores would span more than this. */
    private static final double GROUP_SPAN = 0.2;
    /** Scores are rounded to this many parts of 1, which hides the last bits in which machines' logarithms differ. */
    private static final double SCORE_PARTS = 1e6;

    private QuantileTable() {}

    /** Whether the covariate is continuous and markedly skewed. */
    public static boolean isSkewed(DoubleBuffer column) {
        double[] values = copy(column);
        double mean = Moments.mean(values);
        double sd = Math.sqrt(Moments.variance(values) * (values.length - 1) / values.length);
        double cubes = 0;
        for (double value : values) {
            double z = (value - mean) / sd;
            cubes += z * z * z;
        }
        return Math.abs(cubes / values.length) > SKEWED
                && Arrays.stream(values)
                        .distinct()
                        .skip(MOST_DISCRETE_VALUES)
                        .findAny()
                        .isPresent();
    }

    /** Nothing if the patients make fewer than two groups, or have only two values, whose scores would change nothing. */
    static Optional<NormalScores> of(DoubleBuffer column) {
        double[] sorted = copy(column);
        Arrays.sort(sorted);
        double[] score = rankScores(sorted);
        List<Integer> starts = groupStarts(sorted, score);
        int groups = starts.size() - 1;
        if (groups < 2 || Arrays.stream(sorted).distinct().skip(2).findAny().isEmpty()) {
            return Optional.empty();
        }
        double[] quantiles = new double[groups];
        double[] scores = new double[groups];
        for (int k = 0; k < groups; k++) {
            quantiles[k] = trimmedMean(sorted, starts.get(k), starts.get(k + 1));
            scores[k] = trimmedMean(score, starts.get(k), starts.get(k + 1));
        }
        NormalScores plain = new NormalScores(quantiles, scores, 0, 1);
        Arrays.setAll(score, i -> plain.standardise(sorted[i]));
        double sd = Math.sqrt(Moments.variance(score) * (score.length - 1) / score.length);
        return Optional.of(new NormalScores(quantiles, scores, Moments.mean(score), sd));
    }

    /** Adding 0 turns -0.0, which sorts apart from it, into 0.0. */
    private static double[] copy(DoubleBuffer column) {
        double[] values = new double[column.limit()];
        Arrays.setAll(values, i -> column.get(i) + 0.0);
        return values;
    }

    /** Blom's scores; equal values share that of their middle rank. */
    static double[] rankScores(double[] sorted) {
        NormalDistribution normal = NormalDistribution.of(0, 1);
        double[] score = new double[sorted.length];
        int from = 0;
        while (from < sorted.length) {
            int to = from + 1;
            while (to < sorted.length && sorted[to] == sorted[from]) {
                to++;
            }
            double rank = (from + 1.0 + to) / 2;
            double exact = normal.inverseCumulativeProbability((rank - 0.375) / (sorted.length + 0.25));
            Arrays.fill(score, from, to, Math.rint(exact * SCORE_PARTS) / SCORE_PARTS);
            from = to;
        }
        return score;
    }

    /** Where each group starts, and then the number of patients. */
    private static List<Integer> groupStarts(double[] sorted, double[] score) {
        List<Integer> starts = new ArrayList<>(List.of(0));
        int start = 0;
        for (int i = 1; i <= sorted.length - LEAST_GROUP; i++) {
            if (sorted[i] > sorted[i - 1] && i - start >= LEAST_GROUP && score[i] - score[start] > GROUP_SPAN) {
                start = i;
                starts.add(i);
            }
        }
        starts.add(sorted.length);
        return starts;
    }

    /** Without a fifth at each end. Summing differences keeps the mean of equal values exact. */
    private static double trimmedMean(double[] sorted, int from, int to) {
        int first = from + (to - from) / LEAST_GROUP;
        int end = to - (to - from) / LEAST_GROUP;
        double sum = 0;
        for (int i = first; i < end; i++) {
            sum += sorted[i] - sorted[first];
        }
        return sorted[first] + sum / (end - first);
    }
}
