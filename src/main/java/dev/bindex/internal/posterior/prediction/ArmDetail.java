package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/** What a kind of outcome predicts for a tile of rows besides each arm's expected outcome. Not thread-safe. */
interface ArmDetail {
    /** The details of the scorer's family. Each starts with no draws. */
    static List<ArmDetail> of(Scorer scorer, Kernels kernels, Supplier<Tally> spareTally, int rows) {
        OutcomeFamily family = scorer.sample().layout().outcomeFamily();
        List<ArmDetail> details = new ArrayList<>();
        for (int arm = 0; arm <= scorer.model().scaling().contrasts(); arm++) {
            int each = arm;
            if (arm > 0) {
                scorer.timeLost().ifPresent(lost -> details.add(new TimeGained(each, lost, spareTally.get(), rows)));
            }
            family.cutPoints()
                    .ifPresent(cuts -> details.add(new LevelChances(each, new LevelSums(cuts, kernels, rows), rows)));
        }
        return details;
    }

    /** Takes a draw's own parameters, the rows' strata, and each arm's linear predictors, which it leaves as they are. */
    void add(int draw, double[] parameters, int[] strata, double[][] predictors);

    /** Writes the rows' figures from {@code offset} on, or returns false if the tails fell short. */
    boolean finish(Scores into, int offset);

    /** One arm's difference from the control in restricted mean survival time. */
    final class TimeGained implements ArmDetail {
        private final int arm;
        private final TimeLost lost;
        private final Tally tally;
        private final int rows;
        private final double[] gains;

        private TimeGained(int arm, TimeLost lost, Tally tally, int rows) {
            this.arm = arm;
            this.lost = lost;
            this.tally = tally;
            this.rows = rows;
            gains = new double[RowMatrix.padded(rows)];
        }

        @Override
        public void add(int draw, double[] parameters, int[] strata, double[][] predictors) {
            lost.gains(draw, strata, predictors[0], predictors[arm], rows, gains);
            tally.add(gains, rows);
        }

        @Override
        public boolean finish(Scores into, int offset) {
            return tally.finish(rows, Objects.requireNonNull(into.comparisons[arm - 1].rmstDifference), offset);
        }
    }

    /** The probability of each level in one arm. */
    record LevelChances(int arm, LevelSums sums, int rows) implements ArmDetail {
        @Override
        public void add(int draw, double[] parameters, int[] strata, double[][] predictors) {
            sums.add(parameters, predictors[arm], rows);
        }

        @Override
        public boolean finish(Scores into, int offset) {
            sums.finish(rows, into.levels[arm], offset);
            return true;
        }
    }
}
