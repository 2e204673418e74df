package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.model.Groups;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One grouping as the sampler sees it: the passes between a vector over the rows and one over the groups. A group's value is an intercept or else, with a multiplier, its own effect in one contrast of the arms. The moves call either an intercept, and each pass here applies the multiplier. Immutable. */
public final class GroupDesign {
    /** Adding row after row to one place in memory is slow, so runs of a group this long are summed first. */
    private static final int LONG_RUN = 4;

    private final Groups groups;
    private final int[][] groupOfRow;
    /** In each chunk, where each run of one group ends; empty if the runs are short. */
    private final int[][] runEnds;

    /** Both are null for intercepts. */
    private final double @Nullable [][] multiplier;

    private final double @Nullable [][] squares;

    GroupDesign(Groups groups, RowMatrix shape, double @Nullable [][] multiplier) {
        this.groups = groups;
        this.multiplier = multiplier;
        squares = multiplier == null
                ? null
                : Arrays.stream(multiplier)
                        .map(chunk ->
                                Arrays.stream(chunk).map(value -> value * value).toArray())
                        .toArray(double[][]::new);
        groupOfRow = new int[shape.chunks()][];
        for (int chunk = 0; chunk < groupOfRow.length; chunk++) {
            int first = chunk * RowMatrix.CHUNK;
            groupOfRow[chunk] = new int[shape.rowsIn(chunk)];
            Arrays.setAll(groupOfRow[chunk], i -> groups.of(first + i));
        }
        runEnds = Arrays.stream(groupOfRow).map(GroupDesign::longRuns).toArray(int[][]::new);
    }

    private static int[] longRuns(int[] group) {
        int[] ends = IntStream.rangeClosed(1, group.length)
                .filter(end -> end == group.length || group[end] != group[end - 1])
                .toArray();
        return ends.length * LONG_RUN <= group.length ? ends : new int[0];
    }

    public int count() {
        return groups.count();
    }

    /** Whether the groups' values are treatment effects. */
    public boolean isEffect() {
        return multiplier != null;
    }

    /** What a group's value is multiplied by in one of the trial's rows. */
    public double multiplier(int row) {
        return multiplier == null ? 1 : multiplier[row / RowMatrix.CHUNK][row % RowMatrix.CHUNK];
    }

    /** The group of each of a chunk's rows; never to be modified. */
    public int[] ofRows(int chunk) {
        return groupOfRow[chunk];
    }

    /** Each group's score, from the rows' scores. */
    public void sum(double[][] scores, double[] sums) {
        sum(multiplier, scores, sums);
    }

    /** Each group's information, from the rows' weights. */
    public void sumWeights(double[][] weights, double[] sums) {
        sum(squares, weights, sums);
    }

    private void sum(double @Nullable [][] factors, double[][] values, double[] sums) {
        Arrays.fill(sums, 0);
        for (int chunk = 0; chunk < groupOfRow.length; chunk++) {
            if (factors != null) {
                addPairs(chunk, factors[chunk], values[chunk], sums);
                continue;
            }
            int[] group = groupOfRow[chunk];
            double[] value = values[chunk];
            int[] ends = runEnds[chunk];
            for (int i = 0; ends.length == 0 && i < group.length; i++) {
                sums[group[i]] += value[i];
            }
            for (int run = 0, i = 0; run < ends.length; run++) {
                double sum = 0;
                do {
                    sum += value[i];
                } while (++i < ends[run]);
                sums[group[i - 1]] += sum;
            }
        }
    }

    /** Adds the products of one chunk's weights and values to their groups' sums. */
    public void addProducts(int chunk, double[] weight, double[] values, double[] sums) {
        if (multiplier == null) {
            addPairs(chunk, weight, values, sums);
            return;
        }
        int[] group = groupOfRow[chunk];
        double[] factor = multiplier[chunk];
        for (int i = 0; i < group.length; i++) {
            sums[group[i]] += factor[i] * weight[i] * values[i];
        }
    }

    private void addPairs(int chunk, double[] weight, double[] values, double[] sums) {
        int[] group = groupOfRow[chunk];
        int[] ends = runEnds[chunk];
        for (int i = 0; ends.length == 0 && i < group.length; i++) {
            sums[group[i]] += weight[i] * values[i];
        }
        for (int run = 0, i = 0; run < ends.length; run++) {
            double sum = 0;
            do {
                sum += weight[i] * values[i];
            } while (++i < ends[run]);
            sums[group[i - 1]] += sum;
        }
    }

    /** Writes one chunk of {@code base} plus each row's group's value to {@code out}, which may be the same array. */
    public void spread(int chunk, double[] ofGroup, double[] base, double[] out) {
        int[] group = groupOfRow[chunk];
        if (multiplier != null) {
            double[] factor = multiplier[chunk];
            for (int i = 0; i < group.length; i++) {
                out[i] = base[i] + factor[i] * ofGroup[group[i]];
            }
            return;
        }
        for (int i = 0; i < group.length; i++) {
            out[i] = base[i] + ofGroup[group[i]];
        }
    }

    /** Adds each row's weight times its group's value to one chunk. */
    public void spreadWeighted(int chunk, double[] ofGroup, double[] weight, double[] sum) {
        if (multiplier == null) {
            addScaled(chunk, ofGroup, weight, sum);
            return;
        }
        int[] group = groupOfRow[chunk];
        double[] factor = multiplier[chunk];
        for (int i = 0; i < group.length; i++) {
            sum[i] += factor[i] * weight[i] * ofGroup[group[i]];
        }
    }

    /** The same for a factor that each group has, to which the multiplier does not apply. */
    public void addScaled(int chunk, double[] ofGroup, double[] weight, double[] sum) {
        int[] group = groupOfRow[chunk];
        for (int i = 0; i < group.length; i++) {
            sum[i] += weight[i] * ofGroup[group[i]];
        }
    }

    /** Whether the groups' values can stand for an index term, whatever its parameters. */
    public boolean fixes(IndexDesign term) {
        return IntStream.range(0, term.curves())
                        .allMatch(curve -> fixes(row -> term.multipliers().of(curve, row) / multiplier(row)))
                && IntStream.range(0, term.dimension())
                        .allMatch(j -> fixes(row -> term.covariates().get(row, j)));
    }

    private boolean fixes(IntToDoubleFunction column) {
        return groups.fixes(DoubleBuffer.wrap(
                IntStream.range(0, groups.rows()).mapToDouble(column).toArray()));
    }

    /** The outer group in which each of these lies; nothing if they are not nested in those. */
    public Optional<int[]> parentsIn(GroupDesign outer) {
        if (isEffect() || outer.isEffect() || count() <= outer.count() || !groups.isNestedIn(outer.groups)) {
            return Optional.empty();
        }
        int[] parents = new int[count()];
        for (int row = 0; row < groups.rows(); row++) {
            parents[groups.of(row)] = outer.groups.of(row);
        }
        return Optional.of(parents);
    }
}
