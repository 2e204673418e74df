package dev.bindex.internal.posterior;

import java.util.Arrays;

/**
 * Exact 95% intervals for a tile of rows whose draws arrive one at a time, keeping only each row's extreme values.
 *
 * <p>A value is kept if it is beyond the row's current limit. When a row's buffer fills, the limit moves out and the
 * values inside it are dropped. A cautious instance always keeps as many as the quantile needs. A hopeful one expects
 * later draws to be like earlier ones and keeps far fewer, which is faster, and reports the rare case in which that
 * left it short. Either way an answer, when given, is the one that sorting would give.
 */
final class Tails {
    /** A hopeful instance keeps this many standard deviations more than it expects to need. */
    private static final double MARGIN = 4.5;

    private final int draws;
    private final boolean hopeful;
    private final double position;
    private final int needed;
    private final int capacity;
    /** Entry 2 r is row r's lower tail, and entry 2 r + 1 the lower tail of its negated values. */
    private final double[] limits;

    private final int[] counts;
    private final double[] kept;
    private final int[] hits;
    private int seen;

    Tails(int rows, int draws, boolean hopeful) {
        this.draws = draws;
        this.hopeful = hopeful;
        position = Marginal.INTERVAL_TAIL * (draws - 1);
        needed = Math.min(draws, (int) position + 2);
        capacity = capacity(draws);
        limits = new double[2 * rows];
        counts = new int[2 * rows];
        kept = new double[2 * rows * capacity];
        hits = new int[2 * rows + 1];
    }

    /** The values that one tail of one row can hold. */
    static int capacity(int draws) {
        return (int) (1.5 * Marginal.INTERVAL_TAIL * draws) + 24;
    }

    void reset() {
        Arrays.fill(limits, Double.POSITIVE_INFINITY);
        Arrays.fill(counts, 0);
        seen = 0;
    }

    /** Takes one draw's values for the first {@code rows} rows. */
    void add(double[] values, int rows) {
        seen++;
        int found = findHits(values, rows);
        for (int h = 0; h < found; h++) {
            int tail = hits[h];
            kept[tail * capacity + counts[tail]++] = values[tail >> 1] * (1 - 2 * (tail & 1));
            if (counts[tail] == capacity) {
                prune(tail);
            }
        }
    }

    /** Lists the tails that must keep their value, without a branch to mispredict. */
    private int findHits(double[] values, int rows) {
        int found = 0;
        for (int row = 0; row < rows; row++) {
            hits[found] = 2 * row;
            found += Selection.isBelow(values[row], limits[2 * row]);
            hits[found] = 2 * row + 1;
            found += Selection.isBelow(-values[row], limits[2 * row + 1]);
        }
        return found;
    }

    private void prune(int tail) {
        double share = (double) seen / draws;
        double expected = needed * share;
        int keep =
                hopeful ? Math.min(needed, (int) (expected + MARGIN * Math.sqrt(expected * (1 - share))) + 4) : needed;
        int start = tail * capacity;
        Selection.select(kept, start, start + capacity, start + keep - 1);
        limits[tail] = kept[start + keep - 1];
        counts[tail] = keep;
    }

    /** Writes the rows' intervals from {@code offset} on, or returns false if some row has too few values left. */
    boolean finish(int rows, Scores.Spread into, int offset) {
        for (int tail = 0; tail < 2 * rows; tail++) {
            if (counts[tail] < needed && hopeful) {
                return false;
            }
        }
        for (int row = 0; row < rows; row++) {
            into.lower[offset + row] = quantile(2 * row);
            into.upper[offset + row] = -quantile(2 * row + 1);
        }
        return true;
    }

    private double quantile(int tail) {
        if (counts[tail] < needed) {
            return Double.NaN; // Only values that overflowed can be missing.
        }
        int start = tail * capacity;
        int above = start + needed - 1;
        Selection.select(kept, start, start + counts[tail], above);
        double below = kept[start];
        for (int i = start + 1; i < above; i++) {
            below = Math.max(below, kept[i]);
        }
        return Ranking.between(below, kept[above], position - (int) position);
    }
}
