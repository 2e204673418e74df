package dev.bindex.internal.design;

import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.StraightEnds;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What keeps an index term from fitting a handful of patients on their own, in a model with additive terms. Its prior is 0 where its
 * direction uses a rare cell, or where its curve could follow one patient's outcome too closely. Directions near a steep trend
 * are exempt. Chains share it and never write to its arrays.
 */
public final class IndexGuard {
    /** The share of one patient's outcome that a curve may follow. */
    private static final double MOST_LEVERAGE = 0.2;
    /** What the main effect leaves unfitted at its ends leaks into the contrast, so it has more room. */
    private static final double MOST_PROGNOSTIC_LEVERAGE = 0.3;
    /** A term without a window cannot draw its knots in from a sparse end, so the same limit would bar many a true direction. */
    private static final double MOST_LEVERAGE_WITHOUT_WINDOW = 0.5;
    /** In a small trial every patient has much leverage, and the limit is this many times the mean. */
    private static final double MOST_RATIO_TO_MEAN = 4;

    /** With more covariates than this a sparse direction can steer chosen patients to its ends, so the contrast's limit falls. */
    private static final int FREE_COVARIATES = 2;

    /** An index is near a trend if their correlation passes this. */
    private static final double NEAR = 0.8;

    private final StraightEnds ends;
    private final @Nullable RareCells rareCells;
    private final List<double[]> trends;
    /** Each trend's correlation with each covariate. */
    private final double[][] trendCorrelations;

    private final float[][] weight;
    private final double usualLimit;
    private final double leastLimit;
    private final boolean countsCovariates;

    IndexGuard(
            IndexRole role,
            Trial trial,
            ModelSettings settings,
            IndexColumns columns,
            Multipliers multipliers,
            boolean windowed) {
        RowMatrix x = columns.matrix();
        OutcomeKind kind = settings.outcomeFamily().kind();
        ends = StraightEnds.of(new SplineBasis(settings.basis()));
        rareCells = settings.extensions().sparse() ? new RareCells(x) : null;
        trends = kind == OutcomeKind.MEASUREMENT
                ? SteepTrends.of(x, trial.outcome(), trial.arm(), role != IndexRole.PROGNOSTIC)
                : List.of();
        trendCorrelations = trends.stream()
                .map(trend -> correlations(trend, columns.correlation()))
                .toArray(double[][]::new);

        double[] squares = new double[x.rows()];
        Arrays.setAll(
                squares,
                row -> IntStream.range(0, multipliers.curves())
                        .mapToDouble(curve -> Math.pow(multipliers.of(curve, row), 2))
                        .sum());
        double heaviest = Arrays.stream(squares).max().orElseThrow();
        weight = new float[x.chunks()][];
        Arrays.setAll(weight, chunk -> new float[x.rowsIn(chunk)]);
        for (int row = 0; row < squares.length; row++) {
            weight[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK] = (float) (squares[row] / heaviest);
        }
        leastLimit = MOST_RATIO_TO_MEAN * (settings.basis() - 2 * ends.tied()) * heaviest / SmallVectors.sum(squares);
        // A yes or a no is never an outlier, and says too little to move a curve by itself.
        usualLimit = kind == OutcomeKind.EVENT
                ? Double.POSITIVE_INFINITY
                : (role == IndexRole.PROGNOSTIC
                                ? MOST_PROGNOSTIC_LEVERAGE
                                : windowed ? MOST_LEVERAGE : MOST_LEVERAGE_WITHOUT_WINDOW)
                        / multipliers.curves();
        countsCovariates = windowed && rareCells != null && role != IndexRole.PROGNOSTIC;
    }

    private static double[] correlations(double[] trend, double[] correlation) {
        int p = trend.length;
        double sd = Math.sqrt(SmallVectors.quadraticForm(correlation, p, trend, 0));
        return IntStream.range(0, p)
                .mapToDouble(j -> SmallVectors.dot(Arrays.copyOfRange(correlation, j * p, (j + 1) * p), trend) / sd)
                .toArray();
    }

    public StraightEnds ends() {
        return ends;
    }

    /** The directions of the trial's {@link SteepTrends}. */
    public List<double[]> trends() {
        return trends;
    }

    /** Whether a direction, whose index has this sd, is near one of them. */
    public boolean exempts(double[] beta, double indexSd) {
        for (double[] correlations : trendCorrelations) {
            if (Math.abs(SmallVectors.dot(correlations, beta)) > NEAR * indexSd) {
                return true;
            }
        }
        return false;
    }

    /** A dense direction has every covariate, so it is never barred for one. */
    public boolean bars(double[] beta) {
        return rareCells != null && rareCells.areUsedBy(beta);
    }

    boolean leavesAPair() {
        return rareCells != null && rareCells.leaveAPair();
    }

    /** Each row's squared multiplier over the largest, chunk by chunk. */
    public float[][] weight() {
        return weight;
    }

    /** For a row with a weight of 1. From 1 up it is no limit. */
    public double mostLeverage(double[] beta) {
        int used = 0;
        for (int j = 0; countsCovariates && j < beta.length; j++) {
            used += beta[j] == 0 ? 0 : 1;
        }
        return Math.max(leastLimit, usualLimit * FREE_COVARIATES / Math.max(FREE_COVARIATES, used));
    }
}
