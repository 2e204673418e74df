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
        scorer.timeLost().ifPresent(lost -> details.add(new TimeGained(lost, spareTally.get(), rows)));
        family.cutPoints()
                .ifPresent(cuts -> details.add(new LevelChances(
                        new LevelSums(cuts, kernels, rows), new LevelSums(cuts, kernels, rows), rows)));
        return details;
    }

    /** Takes a draw's own parameters, the rows' strata, and each arm's linear predictors, which it leaves as they are. */
    void add(int draw, double[] parameters, int[] strata, double[] control, double[] treated);

    /** Writes the rows' figures from {@code offset} on, or returns false if the tails fell short. */
    boolean finish(Scores into, int offset);

    /** The difference in restricted mean survival time. */
    final class TimeGained implements ArmDetail {
        private final TimeLost lost;
        private final Tally tally;
        private final int rows;
        private final double[] gains;

        private TimeGained(TimeLost lost, Tally tally, int rows) {
            this.lost = lost;
            this.tally = tally;
            this.rows = rows;
            gains = new double[RowMatrix.padded(rows)];
            tally.reset();
        }

        @Override
        public void add(int draw, double[] parameters, int[] strata, double[] control, double[] treated) {
            lost.gains(draw, strata, control, treated, rows, gains);
            tally.add(gains, rows);
        }

        @Override
        public boolean finish(Scores into, int offset) {
            return tally.finish(rows, Objects.requireNonNull(into.rmstDifference), offset);
        }
    }

    /** The probability of each level in each arm. */
    record LevelChances(LevelSums inControl, LevelSums inTreated, int rows) implements ArmDetail {
        @Override
        public void add(int draw, double[] parameters, int[] strata, double[] control, double[] treated) {
            inControl.add(parameters, control, rows);
            inTreated.add(parameters, treated, rows);
        }

        @Override
        public boolean finish(Scores into, int offset) {
            inControl.finish(rows, into.levelsControl, offset);
            inTreated.finish(rows, into.levelsTreated, offset);
            return true;
        }
    }
}
