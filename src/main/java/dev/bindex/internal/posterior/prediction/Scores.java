package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.posterior.draws.FittedModel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is predicted for some patients, one array for each figure; NaN marks what was not or could not be computed. */
public final class Scores implements Serializable {
    public static final int UNSCORED = -1;

    private static final long serialVersionUID = 2L;

    public final double[] index;

    /** For each arm after the control. */
    public final Comparison[] comparisons;

    /** By arm: the expected outcome, and the probability that no other arm is better. */
    public final double[][] mean;

    public final double[][] best;

    /** By arm and level of an ordered outcome, each patient's probability of it. */
    public final double[][][] levels;

    /** The arm that each patient is recommended, or {@link #UNSCORED}. */
    public final int[] recommended;

    /** One arm against the control. */
    public static final class Comparison implements Serializable {
        private static final long serialVersionUID = 1L;

        public final double[] tbi;
        public final Spread contrast;
        public final Spread difference;

        /** Null unless the outcome is a time. */
        public final @Nullable Spread rmstDifference;

        private Comparison(int size, OutcomeFamily family, boolean outcomes) {
            tbi = blank(size);
            contrast = new Spread(size);
            difference = family.link().givesRatio() ? new Spread(size) : contrast;
            rmstDifference = outcomes && family.baselineHazard().isPresent() ? new Spread(size) : null;
        }
    }

    /** A posterior for each patient. */
    public static final class Spread implements Serializable {
        private static final long serialVersionUID = 1L;

        public final double[] mean;
        public final double[] sd;
        public final double[] lower;
        public final double[] upper;

        Spread(int size) {
            mean = blank(size);
            sd = blank(size);
            lower = blank(size);
            upper = blank(size);
        }

        void clear(int row) {
            mean[row] = Double.NaN;
            sd[row] = Double.NaN;
            lower[row] = Double.NaN;
            upper[row] = Double.NaN;
        }
    }

    /** Without {@code outcomes}, there is no room for what only one kind of outcome has. */
    Scores(int size, int arms, OutcomeFamily family, boolean outcomes) {
        index = blank(size);
        comparisons = new Comparison[arms - 1];
        Arrays.setAll(comparisons, k -> new Comparison(size, family, outcomes));
        mean = Stream.generate(() -> blank(size)).limit(arms).toArray(double[][]::new);
        best = Stream.generate(() -> blank(size)).limit(arms).toArray(double[][]::new);
        levels = new double[arms][outcomes ? family.levels().size() : 0][size];
        recommended = new int[size];
    }

    public int arms() {
        return mean.length;
    }

    /** Blanks a row whose contrasts are unknown. */
    void clear(int row) {
        for (Comparison each : comparisons) {
            each.tbi[row] = Double.NaN;
            each.contrast.clear(row);
        }
        for (double[] arm : best) {
            arm[row] = Double.NaN;
        }
        recommended[row] = UNSCORED;
    }

    /** Blanks whatever needs a row's main effects. */
    void clearOutcomes(int row) {
        for (Comparison each : comparisons) {
            if (each.difference != each.contrast) {
                each.difference.clear(row);
            }
            if (each.rmstDifference != null) {
                each.rmstDifference.clear(row);
            }
        }
        for (int arm = 0; arm < arms(); arm++) {
            mean[arm][row] = Double.NaN;
            for (double[] level : levels[arm]) {
                level[row] = Double.NaN;
            }
        }
    }

    /** Whether a patient with this TBI is recommended the treatment, in a choice between it and the control. */
    public static boolean recommendsTreatment(double tbi) {
        return tbi > 0.5;
    }

    /**
     * Chooses a row's arm. Between two, TBI decides. Among more it is the one with the best expected outcome or, where that is
     * unknown, the best mean contrast. Under a threshold, an arm counts only if its TBI is above a half.
     */
    void recommend(int row, FittedModel model) {
        boolean byTbi = arms() == 2 || model.threshold() > 0;
        double sign = model.higherIsBetter() ? 1 : -1;
        double highest = 0;
        recommended[row] = 0;
        for (int arm = 1; arm < arms(); arm++) {
            Comparison each = comparisons[arm - 1];
            double difference = mean[arm][row] - mean[0][row];
            // Outcomes that have saturated are equal, though the contrast is not 0.
            double gain = sign * (Math.abs(difference) > 0 ? difference : each.contrast.mean[row]);
            if (byTbi
                    ? recommendsTreatment(each.tbi[row]) && (recommended[row] == 0 || gain > highest)
                    : gain > highest) {
                highest = gain;
                recommended[row] = arm;
            }
        }
    }

    /** The probability that a row's recommendation is right: by TBI between two arms, and otherwise that the arm is the best. */
    public double sureness(int row) {
        double tbi = comparisons[0].tbi[row];
        return arms() == 2 ? Math.max(tbi, 1 - tbi) : best[recommended[row]][row];
    }

    private static double[] blank(int size) {
        double[] values = new double[size];
        Arrays.fill(values, Double.NaN);
        return values;
    }
}
