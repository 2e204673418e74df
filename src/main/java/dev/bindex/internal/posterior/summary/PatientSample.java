package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.numeric.Ranking;
import dev.bindex.internal.numeric.RowSample;
import dev.bindex.internal.posterior.prediction.Scorer;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/** The patients whom a summary looks at: all of an ordinary trial, and a fixed random sample of a very large one. */
public final class PatientSample {
    public static final int MOST_PATIENTS = 50_000;
    static final int MOST_MONITORED = 50;

    /** The doubles that a larger sample may take, which counts some working columns beside the covariates. */
    private static final int MOST_VALUES = 25_000_000;

    private static final int WORKING_COLUMNS = 20;

    private final Trial trial;
    private final int[] rows;
    /** One row of the trial for each distinct value of the posterior mean index, in ascending order of it. */
    private final int[] distinct;
    /** For each patient of the sample, the position in {@link #distinct} of the same covariates. */
    private final int[] patterns;

    PatientSample(Trial trial, Scorer scorer) {
        this.trial = trial;
        rows = RowSample.oneFromEachStretch(trial.size(), MOST_PATIENTS);
        double[][] index = columns(trial, rows);
        double[] meanIndex = new double[rows.length];
        Arrays.setAll(meanIndex, row -> scorer.meanIndex(index, row));
        Ranking ranking = Ranking.of(meanIndex);
        int[] firstRows = new int[rows.length];
        patterns = new int[rows.length];
        int count = 0;
        for (int rank = 0; rank < rows.length; rank++) {
            int patient = ranking.order[rank];
            if (rank == 0 || differ(index, patient, ranking.order[rank - 1])) {
                firstRows[count++] = rows[patient];
            }
            patterns[patient] = count - 1;
        }
        distinct = Arrays.copyOf(firstRows, count);
    }

    private static boolean differ(double[][] columns, int a, int b) {
        for (double[] column : columns) {
            if (column[a] != column[b]) {
                return true;
            }
        }
        return false;
    }

    /** The sample's positions in the trial, in rising order. */
    int[] rows() {
        return rows;
    }

    /** As many of the trial's patients as one test can afford, in at most a quarter of the heap. */
    int[] largerSample() {
        long values = Math.min(MOST_VALUES, Runtime.getRuntime().maxMemory() / 4 / Double.BYTES);
        return RowSample.oneFromEachStretch(
                trial.size(), (int) values / (trial.indexNames().size() + WORKING_COLUMNS));
    }

    int size() {
        return rows.length;
    }

    /** The trial's 0-based rows whose contrasts are monitored: distinct, and evenly spread in rank of the index. */
    int[] monitored() {
        int[] monitored = new int[Math.min(MOST_MONITORED, distinct.length)];
        Arrays.setAll(monitored, i -> distinct[(int) ((i + 0.5) * distinct.length / monitored.length)]);
        return monitored;
    }

    /** The raw index covariates and gaps of some of the trial's rows. */
    double[][] index(int[] trialRows) {
        return columns(trial, trialRows);
    }

    /** The raw index covariates, once for each distinct pattern. */
    double[][] distinctIndex() {
        return index(distinct);
    }

    /** Spreads values that follow {@link #distinctIndex} over the sample's patients. */
    double[] expand(double[] byPattern) {
        return pick(DoubleBuffer.wrap(byPattern), patterns);
    }

    static double[][] columns(Trial trial, int[] wanted) {
        List<String> names = trial.contrastNames();
        double[][] columns = new double[names.size()][];
        Arrays.setAll(columns, j -> pick(trial.covariate(names.get(j)), wanted));
        return columns;
    }

    private static double[] pick(DoubleBuffer column, int[] wanted) {
        double[] picked = new double[wanted.length];
        for (int i = 0; i < picked.length; i++) {
            picked[i] = column.get(wanted[i]);
        }
        return picked;
    }
}
