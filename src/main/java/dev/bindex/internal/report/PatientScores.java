package dev.bindex.internal.report;

import dev.bindex.internal.design.GapColumns;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.prediction.Contrasts;
import dev.bindex.internal.posterior.prediction.NewPatients;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.internal.posterior.prediction.Scores;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** One comparison's predictions for the trial's own patients. They are summarised for the page, and never put in it. */
final class PatientScores {
    /** Bounds the working memory for a very large trial. */
    private static final int BATCH = 1 << 15;

    private static final double SURE = 0.95;

    private final Trial trial;
    private final Scorer scorer;
    private final int comparison;
    private final double[] index;
    private final double[] contrast;
    private final double[] tbi;
    private final int[] recommended;
    private int sure;

    private PatientScores(Trial trial, Scorer scorer, int comparison) {
        this.trial = trial;
        this.scorer = scorer;
        this.comparison = comparison;
        index = new double[trial.size()];
        contrast = new double[trial.size()];
        tbi = new double[trial.size()];
        recommended = new int[trial.size()];
    }

    /** For each arm after the control; empty if the fit has not kept its patients. */
    static List<PatientScores> of(Analysis analysis) {
        Trial trial = analysis.trial();
        if (trial == null) {
            return List.of();
        }
        Scorer scorer = new Scorer(analysis.sample(), analysis.model());
        List<PatientScores> all = IntStream.range(0, trial.arms().size() - 1)
                .mapToObj(k -> new PatientScores(trial, scorer, k))
                .toList();
        for (int from = 0; from < trial.size(); from += BATCH) {
            int[] rows =
                    IntStream.range(from, Math.min(trial.size(), from + BATCH)).toArray();
            Scores scores = Scorer.recommendsByOutcome(analysis.layout())
                    ? scorer.outcomes(NewPatients.of(trial, rows), Workers.allCores())
                    : scorer.means(all.get(0).covariates(rows), Workers.allCores());
            for (PatientScores each : all) {
                each.keep(scores, from);
            }
        }
        return all;
    }

    private void keep(Scores scores, int from) {
        int rows = scores.index.length;
        System.arraycopy(scores.index, 0, index, from, rows);
        System.arraycopy(scores.comparisons[comparison].contrast.mean, 0, contrast, from, rows);
        System.arraycopy(scores.comparisons[comparison].tbi, 0, tbi, from, rows);
        System.arraycopy(scores.recommended, 0, recommended, from, rows);
        sure += (int) IntStream.range(0, rows)
                .filter(row -> scores.sureness(row) >= SURE)
                .count();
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

    /** The patients who are recommended an arm, among all the arms. */
    int[] recommended(int arm) {
        return IntStream.range(0, trial.size())
                .filter(row -> recommended[row] == arm)
                .toArray();
    }

    /** How many patients' recommendations are right with a probability of at least 0.95. */
    int sure() {
        return sure;
    }

    /** The patients who have no gap in the index, and so lie on its curve; all of them if there is none. */
    int[] onTheCurve() {
        return GapColumns.measuredRows(trial, trial.gaps());
    }

    /** The posterior of the contrast of each of these patients. */
    Scores.Spread intervals(int[] rows) {
        return scorer.intervals(covariates(rows), Workers.allCores()).comparisons[comparison].contrast;
    }

    /** Each draw's contrast, averaged over these patients. */
    double[] averageByDraw(int[] rows) {
        DrawSample sample = scorer.sample();
        Contrasts contrasts = new Contrasts(scorer.model().scaling(), sample.layout(), covariates(rows));
        double[] each = new double[contrasts.size()];
        double[] averages = new double[sample.size()];
        for (int draw = 0; draw < averages.length; draw++) {
            contrasts.evaluate(sample.draw(draw), each);
            for (int i = 0; i < rows.length; i++) {
                averages[draw] += each[comparison * rows.length + i] / rows.length;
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
