package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.FittedModel;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Scores patients against a sample of draws. Where groups have their own effects, a patient given without a group is in a new one. Immutable and thread-safe. */
public final class Scorer implements Serializable {
    private static final long serialVersionUID = 1L;

    private static final int MOST_TILE_ROWS = 1024;
    private static final int TAILS_A_ROW = 4;
    private static final int TAIL_VALUES_A_THREAD = 1 << 18;

    private final DrawSample sample;
    private final FittedModel model;
    private final double[] indexSd;
    private final double[] indexWeights;
    private final MeanMainEffect mainEffect;
    private final double[] interceptNoise;
    private transient volatile @Nullable FlatEnds flatEnds;
    private transient @Nullable TimeLost timeLost;
    private transient @Nullable GroupEffectDraws groupEffects;
    private transient volatile @Nullable GroupDirectory directory;

    public Scorer(DrawSample sample, FittedModel model) {
        this.sample = sample;
        this.model = model;
        indexSd = new double[sample.size()];
        indexWeights = new double[sample.layout().indexCount()];
        mainEffect = new MeanMainEffect(sample, model.scaling());
        interceptNoise = model.scaling().groups().isEmpty() ? new double[0] : PatientIntercepts.noise(sample.size());
        double[] values = sample.values();
        int width = sample.layout().size();
        for (int draw = 0; draw < indexSd.length; draw++) {
            indexSd[draw] = model.scaling().indexSd(values, draw * width);
            for (int j = 0; j < indexWeights.length; j++) {
                indexWeights[j] += values[draw * width + j] / indexSd[draw] / indexSd.length;
            }
        }
    }

    public DrawSample sample() {
        return sample;
    }

    public FittedModel model() {
        return model;
    }

    /** The posterior mean of a patient's index in the leading term, which is linear in the standardised covariates. */
    public double meanIndex(double[][] index, int row) {
        return combine(indexWeights, 0, model.scaling().index(), index, row);
    }

    static double combine(double[] weights, int first, List<ColumnScale> scales, double[][] columns, int row) {
        double sum = 0;
        for (int j = 0; j < scales.size(); j++) {
            sum += weights[first + j] * scales.get(j).standardise(columns[j][row]);
        }
        return sum;
    }

    /** Made when first needed, since only predictions need it. */
    public FlatEnds flatEnds() {
        FlatEnds ends = flatEnds;
        if (ends == null) {
            ends = new FlatEnds(sample, model.scaling());
            flatEnds = ends;
        }
        return ends;
    }

    /** Empty unless the outcome is a time. */
    synchronized Optional<TimeLost> timeLost() {
        if (timeLost == null) {
            timeLost = sample.layout()
                    .outcomeFamily()
                    .baselineHazard()
                    .map(baseline -> new TimeLost(baseline, sample))
                    .orElse(null);
        }
        return Optional.ofNullable(timeLost);
    }

    /** Null unless groups have their own effects. */
    synchronized @Nullable GroupEffectDraws groupEffects() {
        if (groupEffects == null) {
            groupEffects = GroupEffectDraws.of(sample, model.scaling()).orElse(null);
        }
        return groupEffects;
    }

    /** Made on first use, since there may be very many groups. */
    public GroupDirectory groups() {
        GroupDirectory found = directory;
        if (found == null) {
            found = new GroupDirectory(sample.intercepts(), model.scaling().groups());
            directory = found;
        }
        return found;
    }

    double interceptNoise(int draw) {
        return interceptNoise[draw];
    }

    double indexSd(int draw) {
        return indexSd[draw];
    }

    /** The index, each contrast's mean and sd, TBI, and the arm that those recommend, from columns as {@link Contrasts#rows} takes them. */
    public Scores means(double[][] index, Workers workers) {
        return means(index, Kernels.best(), workers);
    }

    /** The same, on given kernels. */
    public Scores means(double[][] index, Kernels kernels, Workers workers) {
        return score(index, null, null, kernels, Tile.Intervals.NONE, workers);
    }

    /** The figures of {@link #means}, and the contrast's interval. */
    public Scores intervals(double[][] index, Workers workers) {
        return score(index, null, null, Kernels.best(), Tile.Intervals.HOPEFUL, workers);
    }

    /** Whether the recommendation can turn on more than the contrasts, so that it needs {@link #outcomes}. */
    public static boolean recommendsByOutcome(DrawLayout layout) {
        return layout.comparisons().size() > 1 && layout.outcomeFamily().link().givesRatio();
    }

    /** The figures of {@link #means} and, under a nonlinear link, each arm's expected outcome. */
    public Scores outcomes(NewPatients patients, Workers workers) {
        return score(patients.index(), patients.effectGroups(), patients, Kernels.best(), Tile.Intervals.NONE, workers);
    }

    /** Every figure. */
    public Scores all(NewPatients patients, Workers workers) {
        boolean linear = !sample.layout().outcomeFamily().link().givesRatio();
        Scores scores = score(
                patients.index(),
                patients.effectGroups(),
                linear ? null : patients,
                Kernels.best(),
                Tile.Intervals.HOPEFUL,
                workers);
        double[] baseline =
                linear ? mainEffect.of(patients.main(), patients.size(), Kernels.best(), workers) : new double[0];
        for (int row = 0; linear && row < patients.size(); row++) {
            if (patients.hasBaseline(row)) {
                double control = baseline[row] + patients.meanIntercept(row);
                for (int k = 0; k < scores.comparisons.length; k++) {
                    control -= patients.chances()[k][row] * scores.comparisons[k].contrast.mean[row];
                }
                for (int arm = 0; arm < scores.arms(); arm++) {
                    scores.mean[arm][row] =
                            arm == 0 ? control : control + scores.comparisons[arm - 1].contrast.mean[row];
                }
            }
        }
        return scores;
    }

    private Scores score(
            double[][] index,
            int @Nullable [] groups,
            @Nullable NewPatients arms,
            Kernels kernels,
            Tile.Intervals intervals,
            Workers workers) {
        int rows = index[0].length;
        Scores scores = new Scores(
                rows, model.scaling().contrasts() + 1, sample.layout().outcomeFamily(), arms != null);
        int tileRows = tileRows(rows, intervals, workers.threads());
        long valuesARow = (long) sample.layout().size() + (intervals == Tile.Intervals.NONE ? 0 : tailValuesARow());
        workers.affording(tileRows * valuesARow).forEach((rows + tileRows - 1) / tileRows, () -> {
            Tile tile = new Tile(this, kernels, tileRows, intervals);
            return number -> tile.score(index, groups, arms, number * tileRows, scores);
        });
        for (int row = 0; row < rows; row++) {
            boolean complete = Contrasts.isComplete(index, row);
            if (arms != null && !(complete && arms.hasBaseline(row))) {
                scores.clearOutcomes(row);
            }
            if (complete) {
                scores.index[row] = meanIndex(index, row);
                scores.recommend(row, model);
            } else {
                scores.clear(row);
            }
        }
        return scores;
    }

    /** Enough rows to repay setting up each draw, yet a tile for every thread and bounded buffers for the tails. */
    private int tileRows(int rows, Tile.Intervals intervals, int threads) {
        int most = intervals == Tile.Intervals.NONE
                ? MOST_TILE_ROWS
                : Math.min(MOST_TILE_ROWS, TAIL_VALUES_A_THREAD / tailValuesARow());
        int blocks = Math.min(most / RowMatrix.BLOCK, RowMatrix.padded(rows / threads + 1) / RowMatrix.BLOCK);
        return Math.max(1, Math.min(rows, Math.max(1, blocks) * RowMatrix.BLOCK));
    }

    private int tailValuesARow() {
        return TAILS_A_ROW * model.scaling().contrasts() * Tails.capacity(sample.size());
    }
}
