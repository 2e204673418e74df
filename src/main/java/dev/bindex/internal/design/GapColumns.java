package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.term.GapTerm;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The columns of the {@link GapTerm}: each gap's indicator, and then each gap's indicator times the covariates of its
 * slopes. Those covariates are centred within the gap, so that its level is its patients' average. Immutable.
 */
public final class GapColumns {
    /** A gap with fewer patients, or a smaller share of them, can neither show slopes nor sway the others'. */
    private static final int LEAST_PATIENTS = 20;

    private static final double LEAST_SHARE = 0.02;
    /** Each slope costs as much time as a main effect, so past this many the smaller gaps go without. */
    private static final int MOST_SLOPES = 100;

    /** A gap's level if {@code slope} is null. */
    private record Column(int gap, GapFacts.@Nullable Slope slope) {}

    private final Scaling scaling;
    private final List<Column> columns = new ArrayList<>();

    public GapColumns(Scaling scaling) {
        this.scaling = scaling;
        List<GapFacts> gaps = scaling.gaps();
        for (int gap = 0; gap < gaps.size(); gap++) {
            columns.add(new Column(gap, null));
        }
        for (int gap = 0; gap < gaps.size(); gap++) {
            for (GapFacts.Slope slope : gaps.get(gap).slopes()) {
                columns.add(new Column(gap, slope));
            }
        }
    }

    /** Measures a trial's gaps, and gives out the slopes from the largest gap down. */
    static List<GapFacts> measure(Trial trial, List<ColumnScale> index) {
        List<Trial.Gap> gaps = trial.gaps();
        int[][] rows = gaps.stream().map(gap -> rowsWith(trial, gap)).toArray(int[][]::new);
        List<Integer> largestFirst = IntStream.range(0, rows.length)
                .boxed()
                .sorted(Comparator.comparingInt(k -> -rows[k].length))
                .toList();
        GapFacts[] facts = new GapFacts[rows.length];
        int given = 0;
        for (int k : largestFirst) {
            Trial.Gap gap = gaps.get(k);
            double share = (double) rows[k].length / trial.size();
            boolean sloped = rows[k].length >= LEAST_PATIENTS && share >= LEAST_SHARE && given < MOST_SLOPES;
            facts[k] = new GapFacts(
                    gap.name(), gap.covariates(), share, sloped ? slopes(trial, index, rows[k]) : List.of());
            given += facts[k].slopes().size();
        }
        return List.of(facts);
    }

    private static int[] rowsWith(Trial trial, Trial.Gap gap) {
        DoubleBuffer lacking = trial.covariate(gap.name());
        return IntStream.range(0, trial.size())
                .filter(row -> lacking.get(row) == 1)
                .toArray();
    }

    /** One for each index covariate that varies among these rows. */
    private static List<GapFacts.Slope> slopes(Trial trial, List<ColumnScale> index, int[] rows) {
        List<GapFacts.Slope> slopes = new ArrayList<>();
        for (int j = 0; j < index.size(); j++) {
            ColumnScale scale = index.get(j);
            DoubleSummaryStatistics values = Arrays.stream(rows)
                    .mapToDouble(trial.covariate(scale.name())::get)
                    .map(scale::standardise)
                    .summaryStatistics();
            if (values.getMin() < values.getMax()) {
                slopes.add(new GapFacts.Slope(j, values.getAverage()));
            }
        }
        return slopes;
    }

    /** The rows that have none of some gaps, or all the rows if there is no such one. */
    public static int[] measuredRows(Trial trial, List<Trial.Gap> gaps) {
        List<DoubleBuffer> indicators =
                gaps.stream().map(gap -> trial.covariate(gap.name())).toList();
        int[] measured = IntStream.range(0, trial.size())
                .filter(row -> indicators.stream().allMatch(lacking -> lacking.get(row) == 0))
                .toArray();
        return measured.length > 0 ? measured : IntStream.range(0, trial.size()).toArray();
    }

    /** A covariate's values in the rows where it was not filled in. */
    static DoubleBuffer measuredValues(Trial trial, String covariate) {
        DoubleBuffer all = trial.covariate(covariate);
        List<Trial.Gap> gaps = trial.gaps().stream()
                .filter(gap -> gap.covariates().contains(covariate))
                .toList();
        return gaps.isEmpty()
                ? all
                : DoubleBuffer.wrap(Arrays.stream(measuredRows(trial, gaps))
                        .mapToDouble(all::get)
                        .toArray());
    }

    public int size() {
        return columns.size();
    }

    /** Such as {@code marker=(missing)} for a level, and {@code marker=(missing):age} for a slope. */
    List<String> labels() {
        return columns.stream()
                .map(column -> gapOf(column).name()
                        + (column.slope == null
                                ? ""
                                : ":"
                                        + scaling.index()
                                                .get(column.slope.covariate())
                                                .name()))
                .toList();
    }

    double priorSd(int column) {
        Column chosen = columns.get(column);
        return chosen.slope == null ? GapTerm.LEVEL_SD : gapOf(chosen).slopeSd();
    }

    /** A column's mean over the trial's patients. */
    double mean(int column) {
        Column chosen = columns.get(column);
        return chosen.slope == null ? gapOf(chosen).share() : 0;
    }

    private GapFacts gapOf(Column column) {
        return scaling.gaps().get(column.gap);
    }

    /**
     * The columns for some patients; null if there is no gap.
     *
     * @param index their standardised index covariates
     * @param lacking each gap's indicator, by row and gap
     */
    public @Nullable RowMatrix of(RowMatrix index, RowMatrix.Entries lacking) {
        if (columns.isEmpty()) {
            return null;
        }
        return RowMatrix.of(index.rows(), columns.size(), (row, j) -> {
            GapFacts.Slope slope = columns.get(j).slope;
            if (lacking.get(row, columns.get(j).gap) != 1) {
                return 0;
            }
            return slope == null ? 1 : index.get(row, slope.covariate()) - slope.centre();
        });
    }
}
