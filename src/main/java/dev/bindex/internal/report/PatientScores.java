package dev.bindex.internal.report;

import dev.bindex.internal.design.GapColumns;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.Contrasts;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The predictions for the trial's own patients. They are summarised for the page, and never put in it. */
final class PatientScores {
    /** Bounds the working memory for a very large trial. */
    private static final int BATCH = 1 << 15;

    private final Trial trial;
    private final Scorer scorer;
    private final double[] index;
    private final double[] contrast;
    private final double[] tbi;

    PatientScores(Analysis analysis, Trial trial) {
        this.trial = trial;
        scorer = new Scorer(analysis.sample(), analysis.model());
        index = new double[trial.size()];
        contrast = new double[trial.size()];
        tbi = new double[trial.size()];
        for (int from = 0; from < trial.size(); from += BATCH) {
            int[] rows =
                    IntStream.range(from, Math.min(trial.size(), from + BATCH)).toArray();
            Scores scores = scorer.means(covariates(rows), Workers.allCores());
            System.arraycopy(scores.index, 0, index, from, rows.length);
            System.arraycopy(scores.contrast.mean, 0, contrast, from, rows.length);
            System.arraycopy(scores.tbi, 0, tbi, from, rows.length);
        }
    }

    Trial trial() {
        return trial;
    }

    /** Each patient's posterior mean index; like the next two, not a copy. */
    double[] index() {
        return index;
    }

    double[] contrast() {
        return contrast;
    }

    double[] tbi() {
        return tbi;
    }

    /** The patients who have no gap in the index, and so lie on its curve; all of them if there is none. */
    int[] onTheCurve() {
        return GapColumns.measuredRows(trial, trial.gaps());
    }

    /** The posterior of the contrast of each of these patients. */
    Scores.Spread intervals(int[] rows) {
        return scorer.intervals(covariates(rows), Workers.allCores()).contrast;
    }

    /** Each draw's contrast, averaged over these patients. */
    double[] averageByDraw(int[] rows) {
        DrawSample sample = scorer.sample();
        Contrasts contrasts = new Contrasts(scorer.model().scaling(), sample.layout(), covariates(rows));
        double[] each = new double[rows.length];
        double[] averages = new double[sample.size()];
        for (int draw = 0; draw < averages.length; draw++) {
            contrasts.evaluate(sample.draw(draw), each);
            for (double value : each) {
                averages[draw] += value / rows.length;
            }
        }
        return averages;
    }

    /** At most {@code most} of the rows, evenly spread in rank of {@code key}. */
    static int[] spread(int[] rows, double[] key, int most) {
        if (rows.length <= most) {
            return rows;
        }
        // A float's bits above the row's number sort as one primitive, with no boxing.
        long[] order = Arrays.stream(rows)
                .mapToLong(row -> (long) sortable((float) key[row]) << Integer.SIZE | row)
                .sorted()
                .toArray();
        int[] chosen = new int[most];
        Arrays.setAll(chosen, i -> (int) order[(int) ((i + 0.5) * order.length / most)]);
        return chosen;
    }

    private static int sortable(float value) {
        int bits = Float.floatToIntBits(value);
        return bits < 0 ? bits ^ Integer.MAX_VALUE : bits;
    }

    private double[][] covariates(int[] rows) {
        List<String> names = trial.contrastNames();
        double[][] columns = new double[names.size()][rows.length];
        for (int j = 0; j < columns.length; j++) {
            DoubleBuffer column = trial.covariate(names.get(j));
            Arrays.setAll(columns[j], i -> column.get(rows[i]));
        }
        return columns;
    }
}
