package dev.bindex.internal.design;

import static dev.bindex.internal.term.AdditivePrior.LEAST_PATIENTS;

import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Sorted;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Places a covariate's knots by its ranks, so that no part of its broken line belongs to a handful of patients. A knot is a
 * value that ten patients share, or a mean over at least that many. So the table holds no one patient's value.
 */
final class KnotTable {
    private static final int WINDOW = 10;
    private static final int PATIENTS_AN_INTERVAL = 30;
    private static final int MOST_INTERVALS = 16;

    /** Every knot is a column of each draw, so many covariates get fewer, down to the least. */
    private static final int INTERVALS_IN_ALL = 1000;

    private static final int LEAST_CAP = 4;

    /** The share of the patients that lies beyond each end of the ranked knots. */
    private static final double TAIL = 0.01;

    /** A last knot lies further out: by this share of the way from the median, or this many times the tail's mean excess. */
    private static final double FENCE_SHARE = 0.6;

    /** Normal scores draw a long tail in, so there it may lie further out. */
    private static final double SCORED_FENCE_SHARE = 5;

    private static final double FENCE_EXCESSES = 4;

    /** No excess counts for more than this many times their median, or a straggler would have the last stretch to itself. */
    private static final double STRAGGLER = 5;

    /** Nearer knots, as a share of the whole span, differ only by rounding. */
    private static final double LEAST_GAP = 1e-12;

    private KnotTable() {}

    /** In raw units and rising. There are none if too few patients differ from the rest. */
    static List<Double> of(Trial trial, String covariate, boolean scored) {
        double[] sorted = patientValues(trial, covariate);
        int n = sorted.length;
        if (n < 2 * LEAST_PATIENTS) {
            return List.of();
        }
        double[] distinct = Arrays.stream(sorted)
                .distinct()
                .limit(QuantileTable.MOST_DISCRETE_VALUES + 1)
                .toArray();
        boolean discrete = distinct.length <= QuantileTable.MOST_DISCRETE_VALUES;
        int covariates = Math.max(trial.indexNames().size(), trial.mainNames().size());
        List<Double> knots = new ArrayList<>(
                discrete
                        ? Arrays.stream(distinct)
                                .filter(value -> isShared(sorted, value))
                                .boxed()
                                .toList()
                        : ranked(sorted, Math.max(LEAST_CAP, Math.min(MOST_INTERVALS, INTERVALS_IN_ALL / covariates))));
        while (knots.size() > 1 && Sorted.below(sorted, knots.get(1)) < LEAST_PATIENTS) {
            knots.remove(0);
        }
        while (knots.size() > 1 && Sorted.above(sorted, knots.get(knots.size() - 2)) < LEAST_PATIENTS) {
            knots.remove(knots.size() - 1);
        }
        if (knots.size() < 2) {
            return List.of();
        }
        if (!discrete) {
            double low = knots.get(0);
            double high = knots.get(knots.size() - 1);

            double share = scored ? SCORED_FENCE_SHARE : FENCE_SHARE;
            double centre = window(sorted, n / 2);
            knots.add(0, fence(low, centre, share, Arrays.copyOf(sorted, Sorted.below(sorted, low))));
            knots.add(fence(high, centre, share, Arrays.copyOfRange(sorted, n - Sorted.above(sorted, high), n)));
        }
        return apart(knots);
    }

    /** The measured values in order, with one for each group where the covariate is a property of some groups. */
    static double[] patientValues(Trial trial, String covariate) {
        DoubleBuffer values = trial.covariate(covariate);
        int[] measured = GapColumns.measuredRows(
                trial,
                trial.gaps().stream()
                        .filter(gap -> gap.covariates().contains(covariate))
                        .toList());
        IntStream rows = trial.groups().stream()
                .filter(groups -> groups.fixes(values))
                .min(Comparator.comparingInt(Groups::count))
                .map(groups -> oneOfEach(groups, measured))
                .orElseGet(() -> Arrays.stream(measured));
        // Adding 0 turns -0.0, which sorts apart from it, into 0.0.
        return rows.mapToDouble(row -> values.get(row) + 0.0).sorted().toArray();
    }

    private static IntStream oneOfEach(Groups groups, int[] rows) {
        int[] chosen = new int[groups.count()];
        Arrays.fill(chosen, -1);
        for (int row : rows) {
            chosen[groups.of(row)] = row;
        }
        return Arrays.stream(chosen).filter(row -> row >= 0);
    }

    /** They crowd a little towards the ends, where equal shares of patients span more of the covariate. */
    private static List<Double> ranked(double[] sorted, int mostIntervals) {
        int tail = Math.max(WINDOW, (int) (TAIL * sorted.length));
        int intervals = Math.max(1, Math.min(mostIntervals, sorted.length / PATIENTS_AN_INTERVAL));
        return IntStream.rangeClosed(0, intervals)
                .mapToDouble(k -> (double) k / intervals)
                .map(even -> (even + even * even * (3 - 2 * even)) / 2)
                .map(share -> window(sorted, tail + (int) Math.round(share * (sorted.length - 2 * tail))))
                .distinct()
                .boxed()
                .toList();
    }

    /** The value at a rank if enough patients share it, and otherwise the mean of those around it. */
    private static double window(double[] sorted, int rank) {
        return isShared(sorted, sorted[rank])
                ? sorted[rank]
                : Moments.mean(Arrays.copyOfRange(sorted, rank - WINDOW / 2, rank + WINDOW / 2));
    }

    /** Where the smooth part of a line stops following the tail beyond an end knot; that knot itself, if the tail is too few. */
    private static double fence(double end, double centre, double share, double[] tail) {
        if (tail.length < WINDOW / 2) {
            return end;
        }
        double[] excesses =
                Arrays.stream(tail).map(value -> Math.abs(value - end)).sorted().toArray();
        double most = STRAGGLER * excesses[excesses.length / 2];
        double excess = Moments.mean(
                Arrays.stream(excesses).map(each -> Math.min(most, each)).toArray());
        return end + Math.copySign(Math.min(share * Math.abs(end - centre), FENCE_EXCESSES * excess), tail[0] - end);
    }

    private static List<Double> apart(List<Double> knots) {
        double least = LEAST_GAP * (knots.get(knots.size() - 1) - knots.get(0));
        List<Double> kept = new ArrayList<>();
        for (double knot : knots) {
            if (kept.isEmpty() || knot - kept.get(kept.size() - 1) > least) {
                kept.add(knot);
            }
        }
        return kept;
    }

    private static boolean isShared(double[] sorted, double value) {
        return sorted.length - Sorted.below(sorted, value) - Sorted.above(sorted, value) >= WINDOW;
    }
}
