package dev.bindex.internal.design;

import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Ranking;
import dev.bindex.model.Additive;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Measures a trial's {@link Scaling}. It runs on scalar code, so that every machine gets the same numbers. */
final class Standardiser {

    private static final double NORMAL_QUARTILE_RANGE = 1.349;

    private Standardiser() {}

    static Scaling measure(Trial trial, ModelSettings settings) {
        List<ColumnScale> index = new ArrayList<>();
        for (String name : trial.indexNames()) {
            ColumnScale column = column(trial, name, settings.extensions());
            if (column.min() == column.max()) {
                throw new BadInputException("Index column '" + name + "' is constant (always " + column.min()
                        + ") in the rows used. Leave it out of the index.");
            }
            index.add(column);
        }
        List<ColumnScale> main = new ArrayList<>();
        for (String name : trial.mainNames()) {
            int inIndex = trial.indexNames().indexOf(name);
            ColumnScale column = inIndex < 0 ? column(trial, name, settings.extensions()) : index.get(inIndex);
            main.add(
                    isIndicator(GapColumns.measuredValues(trial, name))
                            ? new ColumnScale(name, column.centre(), 1, column.min(), column.max())
                            : column);
        }
        double[] correlation = correlation(trial, index);
        requireIndependent(correlation, trial.indexNames());
        ColumnScale outcome =
                settings.outcomeFamily().kind() == OutcomeKind.MEASUREMENT && settings.standardiseOutcome()
                        ? outcomeScale(trial.outcome(), settings.outcomeFamily())
                        : new ColumnScale("the outcome", 0, 1, 0, 0);
        ColumnScale propensity = moments("the propensity", trial.propensity().orElse(trial.arm()));
        List<Double> shares = trial.arms().size() == 2 ? List.of() : shares(trial);
        StrataFacts strata =
                trial.strata().map(each -> StrataFacts.of(each, trial)).orElse(null);
        Additive additive = settings.extensions().additive();
        return new Scaling(
                additive.inEffect() ? withKnots(index, trial) : index,
                additive.inMain() ? withKnots(main, trial) : main,
                correlation,
                outcome.centre(),
                outcome.scale(),
                shares.isEmpty() ? propensity.centre() : 1 - shares.get(0),
                trial.propensity().isPresent()
                        ? propensity.min() < propensity.max()
                        : strata != null && strata.shares().stream().distinct().count() > 1,
                trial.groups().stream()
                        .map(groups -> GroupFacts.of(groups, trial))
                        .toList(),
                GapColumns.measure(trial, index),
                shares,
                strata);
    }

    static List<Double> shares(Trial trial) {
        int[] counts = new int[trial.arms().size()];
        DoubleBuffer arm = trial.arm();
        while (arm.hasRemaining()) {
            counts[(int) arm.get()]++;
        }
        return Arrays.stream(counts)
                .mapToObj(count -> (double) count / trial.size())
                .toList();
    }

    private static List<ColumnScale> withKnots(List<ColumnScale> columns, Trial trial) {
        return columns.stream()
                .map(column -> column.withKnots(KnotTable.of(trial, column.name(), column.normalScores() != null)))
                .toList();
    }

    /** Filled values are left out, or their pile would narrow the sd and part the ranks of those that were measured. */
    static ColumnScale column(Trial trial, String name, Extensions extensions) {
        DoubleBuffer values = GapColumns.measuredValues(trial, name);
        ColumnScale plain = moments(name, values);
        NormalScores scores = extensions.normalScores().contains(name)
                ? QuantileTable.of(values).orElse(null)
                : null;
        if (scores == null) {
            return plain;
        }
        double products = 0;
        for (int i = 0; i < values.limit(); i++) {
            products += (values.get(i) - plain.centre()) * scores.standardise(values.get(i));
        }
        return new ColumnScale(name, plain.centre(), products / values.limit(), plain.min(), plain.max(), scores);
    }

    static boolean isIndicator(DoubleBuffer values) {
        for (int i = 0; i < values.limit(); i++) {
            if (values.get(i) != 0 && values.get(i) != 1) {
                return false;
            }
        }
        return true;
    }

    /** Some rows of the columns, on the model's scale. */
    static RowMatrix standardised(Trial trial, List<ColumnScale> columns, int firstRow, int rows) {
        DoubleBuffer[] raw =
                columns.stream().map(column -> trial.covariate(column.name())).toArray(DoubleBuffer[]::new);
        ColumnScale[] scales = columns.toArray(ColumnScale[]::new);
        return RowMatrix.compact(rows, raw.length, (row, j) -> scales[j].standardise(raw[j].get(firstRow + row)));
    }

    private static ColumnScale outcomeScale(DoubleBuffer values, OutcomeFamily family) {
        ColumnScale plain = moments("the outcome", values);
        if (!family.resistsOutliers()) {
            return plain;
        }
        Ranking ranking = Ranking.of(
                IntStream.range(0, values.limit()).mapToDouble(values::get).toArray());
        double[] sorted = ranking.sorted;
        int last = sorted.length - 1;
        // Where ties fill the middle half, the next quantiles out serve.
        int tail = last / 4;
        while (sorted[tail] == sorted[last - tail]) {
            tail /= 2;
        }

        return new ColumnScale(
                plain.name(),
                ranking.quantile(0.5),
                (sorted[last - tail] - sorted[tail]) / NORMAL_QUARTILE_RANGE,
                plain.min(),
                plain.max());
    }

    /** The mean and sd (divisor n); a constant column gets a scale of 1. */
    private static ColumnScale moments(String name, DoubleBuffer values) {
        int n = values.limit();
        double min = values.get(0);
        double max = min;
        double sum = 0;
        for (int i = 0; i < n; i++) {
            min = Math.min(min, values.get(i));
            max = Math.max(max, values.get(i));
            sum += values.get(i) - values.get(0);
        }
        double mean = values.get(0) + sum / n;
        double squares = 0;
        for (int i = 0; i < n; i++) {
            squares += (values.get(i) - mean) * (values.get(i) - mean);
        }
        double sd = min == max ? 1 : Math.sqrt(squares / n);
        if (!(sd > 1e-100 && sd < 1e100)) {
            throw new BadInputException("The values of '" + name + "' (from " + min + " to " + max
                    + ") are too large or too small to compute with. Change their units.");
        }
        return new ColumnScale(name, mean, sd, min, max);
    }

    static double[] correlation(Trial trial, List<ColumnScale> index) {
        int p = index.size();
        double[] correlation = new double[p * p];
        double[] scratch = new double[Kernels.LANE_SCRATCH];
        double[] weight = new double[RowMatrix.CHUNK];
        Arrays.fill(weight, 1.0 / trial.size());
        for (int first = 0; first < trial.size(); first += RowMatrix.CHUNK) {
            int rows = Math.min(RowMatrix.CHUNK, trial.size() - first);
            double[] chunk = standardised(trial, index, first, rows).chunk(0);
            Kernels.scalar().addWeightedGram(chunk, p, weight, rows, correlation, p, scratch);
        }
        SmallVectors.symmetrise(correlation, p);
        if (!trial.gaps().isEmpty()) {
            toUnitDiagonal(correlation, p);
        }
        return correlation;
    }

    /** Filled values shrink a column's variance, and the index is to have an sd near 1 among those who were measured. */
    private static void toUnitDiagonal(double[] moments, int p) {
        double[] inverseSd = new double[p];
        Arrays.setAll(inverseSd, j -> moments[j * p + j] > 0 ? 1 / Math.sqrt(moments[j * p + j]) : 0);
        Arrays.setAll(moments, at -> moments[at] * (inverseSd[at / p] * inverseSd[at % p]));
    }

    /** A table's redundant columns are left out as it is encoded, so these come from arrays or from normal scores. */
    private static void requireIndependent(double[] correlation, List<String> names) {
        List<Redundancy> found = Collinearity.of(names, new double[names.size()], correlation);
        if (!found.isEmpty()) {
            throw new BadInputException("Index column '" + found.get(0).name() + "' is collinear with '"
                    + String.join("', '", found.get(0).slopes().keySet()) + "'. Leave one of them out of the index.");
        }
    }
}
