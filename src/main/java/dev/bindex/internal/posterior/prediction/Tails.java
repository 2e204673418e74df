package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.OrderStatistics;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.posterior.diagnostics.Marginal;
import java.util.Arrays;

/**
 * Exact 95% intervals for a tile of rows whose draws arrive one at a time, keeping only each row's extreme values.
 *
 * <p>A value is kept if it is beyond the row's current limit. From time to time, and when a row's buffer fills, the limit moves out and the
 * values inside it are dropped. A cautious instance always keeps as many as the quantile needs. A hopeful one expects
 * later draws to be like earlier ones and keeps far fewer, which is faster, and reports the rare case in which that
 * left it short. Either way an answer, when given, is the one that sorting would give.
 */
final class Tails {
    /** A hopeful instance keeps this many standard deviations more than it expects to need. */
    private static final double MARGIN = 4.5;

    private static final int FIRST_PRUNING = 64;

    private final int draws;
    private final boolean hopeful;
    private final double position;
    private final int needed;
    private final int capacity;
    private final Side lower;
    /** The lower tail of the negated values. */
    private final Side upper;
    /** Negative where a row's value is beyond either of its limits. */
    private final double[] margins;

    private int seen;

    Tails(int rows, int draws, boolean hopeful) {
        this.draws = draws;
        this.hopeful = hopeful;
        position = Marginal.INTERVAL_TAIL * (draws - 1);
        needed = Math.min(draws, (int) position + 2);
        capacity = capacity(draws);
        lower = new Side(rows);
        upper = new Side(rows);
        margins = new double[RowMatrix.padded(rows)];
    }

    /** The values that one tail of one row can hold. */
    static int capacity(int draws) {
        return (int) (1.5 * Marginal.INTERVAL_TAIL * draws) + 24;
    }

    void reset() {
        lower.reset();
        upper.reset();
        Arrays.fill(margins, 0);
        seen = 0;
    }

    /** Takes one draw's values for the first {@code rows} rows. */
    void add(double[] values, int rows) {
        seen++;
        measureMargins(values, lower.limits, upper.limits, rows, margins);
        for (int first = 0; first < rows; first += Long.SIZE) {
            for (long beyond = signs(margins, first); beyond != 0; beyond &= beyond - 1) {
                int row = first + Long.numberOfTrailingZeros(beyond);
                lower.offer(row, values[row]);
                upper.offer(row, -values[row]);
            }
        }
        // At 64, 256, 1,024, ... draws: tight limits early on spare most of the keeping.
        if (seen >= FIRST_PRUNING && Integer.bitCount(seen) == 1 && Integer.numberOfTrailingZeros(seen) % 2 == 0) {
            for (int row = 0; row < rows; row++) {
                lower.prune(row);
                upper.prune(row);
            }
        }
    }

    /** A loop of its own, so that C2 vectorises it. */
    private static void measureMargins(double[] values, double[] low, double[] negatedHigh, int rows, double[] out) {
        for (int row = 0; row < rows; row++) {
            out[row] = Math.min(values[row] - low[row], -values[row] - negatedHigh[row]);
        }
    }

    /** The sign bits of 64 values. Testing each value in turn would mispredict a branch for every one kept. */
    private static long signs(double[] values, int first) {
        long signs = 0;
        for (int i = Long.SIZE - 1; i >= 0; i--) {
            signs = 2 * signs + (Double.doubleToRawLongBits(values[first + i]) >>> 63);
        }
        return signs;
    }

    /** Writes the rows' intervals from {@code offset} on, or returns false if some row has too few values left. */
    boolean finish(int rows, Scores.Spread into, int offset) {
        for (int row = 0; row < rows; row++) {
            if (hopeful && Math.min(lower.counts[row], upper.counts[row]) < needed) {
                return false;
            }
            into.lower[offset + row] = lower.quantile(row);
            into.upper[offset + row] = -upper.quantile(row);
        }
        return true;
    }

    /** The least values of each row so far. */
    private final class Side {
        final double[] limits;
        final int[] counts;
        private final double[] kept;

        Side(int rows) {
            limits = new double[rows];
            counts = new int[rows];
            kept = new double[rows * capacity];
        }

        void reset() {
            Arrays.fill(limits, Double.POSITIVE_INFINITY);
            Arrays.fill(counts, 0);
        }

        void offer(int row, double value) {
            int count = counts[row];
            kept[row * capacity + count] = value;
            count += OrderStatistics.isBelow(value, limits[row]);
            counts[row] = count;
            if (count == capacity) {
                prune(row);
            }
        }

        void prune(int row) {
            double share = (double) seen / draws;
            double expected = needed * share;
            int enough = (int) (expected + MARGIN * Math.sqrt(expected * (1 - share))) + 4;
            int keep = hopeful ? Math.min(needed, enough) : needed;
            if (keep < counts[row]) {
                int start = row * capacity;
                OrderStatistics.select(kept, start, start + counts[row], start + keep - 1);
                limits[row] = kept[start + keep - 1];
                counts[row] = keep;
            }
        }

        double quantile(int row) {
            if (counts[row] < needed) {
                return Double.NaN; // Only values that overflowed can be missing.
            }
            int start = row * capacity;
            int above = start + needed - 1;
            OrderStatistics.select(kept, start, start + counts[row], above);
            double below = kept[start];
            for (int i = start + 1; i < above; i++) {
                below = kept[i] > below ? kept[i] : below;
            }
            return Ranking.between(below, kept[above], position - (int) position);
        }
    }
}
