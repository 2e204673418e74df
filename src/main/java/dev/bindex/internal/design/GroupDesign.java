package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.model.Groups;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** One grouping as the sampler sees it: the passes between a vector over the rows and one over the groups. Immutable. */
public final class GroupDesign {
    /** Adding row after row to one place in memory is slow, so runs of a group this long are summed first. */
    private static final int LONG_RUN = 4;

    private final Groups groups;
    private final int[][] groupOfRow;
    /** In each chunk, where each run of one group ends; empty if the runs are short. */
    private final int[][] runEnds;

    GroupDesign(Groups groups, RowMatrix shape) {
        this.groups = groups;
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

    /** The group of each of a chunk's rows; never to be modified. */
    public int[] ofRows(int chunk) {
        return groupOfRow[chunk];
    }

    /** Each group's sum of a vector over the rows. */
    public void sum(double[][] values, double[] sums) {
        Arrays.fill(sums, 0);
        for (int chunk = 0; chunk < groupOfRow.length; chunk++) {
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
        for (int i = 0; i < group.length; i++) {
            out[i] = base[i] + ofGroup[group[i]];
        }
    }

    /** Adds each row's weight times its group's value to one chunk. */
    public void spreadWeighted(int chunk, double[] ofGroup, double[] weight, double[] sum) {
        int[] group = groupOfRow[chunk];
        for (int i = 0; i < group.length; i++) {
            sum[i] += weight[i] * ofGroup[group[i]];
        }
    }

    /** Whether an index term has one value in each group, whatever its parameters. */
    public boolean fixes(IndexDesign term) {
        return IntStream.range(0, term.curves())
                        .allMatch(curve -> fixes(row -> term.multipliers().of(curve, row)))
                && IntStream.range(0, term.dimension())
                        .allMatch(j -> fixes(row -> term.covariates().get(row, j)));
    }

    private boolean fixes(IntToDoubleFunction column) {
        return groups.fixes(DoubleBuffer.wrap(
                IntStream.range(0, groups.rows()).mapToDouble(column).toArray()));
    }

    /** The outer group in which each of these lies; nothing if they are not nested in those. */
    public Optional<int[]> parentsIn(GroupDesign outer) {
        if (count() <= outer.count() || !groups.isNestedIn(outer.groups)) {
            return Optional.empty();
        }
        int[] parents = new int[count()];
        for (int row = 0; row < groups.rows(); row++) {
            parents[groups.of(row)] = outer.groups.of(row);
        }
        return Optional.of(parents);
    }
}
