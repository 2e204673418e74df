package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.kernel.Kernels;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Accumulates one quantity's posterior for a tile of rows, one draw at a time. */
final class Tally {
    private final Kernels kernels;
    private final double threshold;
    private final @Nullable Tails tails;
    /** The first draw's values; sums about them lose no digits. */
    private final double[] shift;

    private final double[] sum;
    private final double[] squares;
    private final double[] below;
    private int seen;

    /** Intervals are computed only if {@code tails} is given. */
    Tally(Kernels kernels, int rows, double threshold, @Nullable Tails tails) {
        this.kernels = kernels;
        this.threshold = threshold;
        this.tails = tails;
        shift = new double[rows];
        sum = new double[rows];
        squares = new double[rows];
        below = new double[rows];
    }

    void reset() {
        Arrays.fill(sum, 0);
        Arrays.fill(squares, 0);
        Arrays.fill(below, 0);
        seen = 0;
        if (tails != null) {
            tails.reset();
        }
    }

    void add(double[] values, int rows) {
        if (seen++ == 0) {
            System.arraycopy(values, 0, shift, 0, rows);
        }
        kernels.tally(values, shift, threshold, rows, sum, squares, below);
        if (tails != null) {
            tails.add(values, rows);
        }
    }

    /** The number of a row's draws that were below the threshold. */
    double below(int row) {
        return below[row];
    }

    /** Writes the rows' figures from {@code offset} on, or returns false if the tails fell short. */
    boolean finish(int rows, Scores.Spread into, int offset) {
        for (int row = 0; row < rows; row++) {
            into.mean[offset + row] = shift[row] + sum[row] / seen;
            into.sd[offset + row] = Math.sqrt(Math.max(0, squares[row] - sum[row] * sum[row] / seen) / (seen - 1));
        }
        return tails == null || tails.finish(rows, into, offset);
    }
}
