package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import java.util.Arrays;

/** Adds up, over draws, the probability of each level for some rows in one arm. Not thread-safe. */
final class LevelSums {
    private final CutPoints cuts;
    private final Kernels kernels;
    private final double[] odds;

    /** For each cut and row, the sum of the chances of lying below it. */
    private final double[][] below;

    private int draws;

    LevelSums(CutPoints cuts, Kernels kernels, int rows) {
        this.cuts = cuts;
        this.kernels = kernels;
        odds = new double[RowMatrix.padded(rows)];
        below = new double[cuts.count()][rows];
    }

    void add(double[] parameters, double[] linearPredictors, int rows) {
        draws++;
        kernels.exp(linearPredictors, rows, odds);
        for (int cut = 0; cut < below.length; cut++) {
            addBelow(StrictMath.exp(-cuts.cut(parameters, cut)), below[cut], rows);
        }
    }

    /** A loop of its own, so that C2 vectorises it. */
    private void addBelow(double factor, double[] sums, int rows) {
        for (int row = 0; row < rows; row++) {
            sums[row] += 1 / (1 + factor * odds[row]);
        }
    }

    /** Writes the rows' mean probabilities to {@code into[level]}, from {@code offset} on. */
    void finish(int rows, double[][] into, int offset) {
        for (double[] level : into) {
            Arrays.fill(level, offset, offset + rows, 0);
        }
        for (int cut = 0; cut <= below.length; cut++) {
            double[] level = into[cuts.rankBelow(cut) - 1];
            for (int row = 0; row < rows; row++) {
                double atMost = cut == below.length ? draws : below[cut][row];
                level[offset + row] = (atMost - (cut == 0 ? 0 : below[cut - 1][row])) / draws;
            }
        }
    }
}
