package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** The two-valued covariates, and pairs of them, that would let an index single out a handful of patients. Immutable. */
public final class RareCells {
    private static final int LEAST_IN_LEVEL = 10;
    private static final int LEAST_IN_BOTH = 5;

    /** For each covariate, those that it may not be used with. One of a rare level lists itself. */
    private final int[][] clashes;

    RareCells(RowMatrix x) {
        List<BitSet> levels =
                IntStream.range(0, x.columns()).mapToObj(j -> rarerLevel(x, j)).toList();
        clashes = new int[levels.size()][];
        Arrays.setAll(
                clashes,
                j -> IntStream.rangeClosed(0, j)
                        .filter(k -> {
                            BitSet both = (BitSet) levels.get(j).clone();
                            both.and(levels.get(k));
                            return !both.isEmpty() && both.cardinality() < (j == k ? LEAST_IN_LEVEL : LEAST_IN_BOTH);
                        })
                        .toArray());
    }

    /** The rows with the rarer of a covariate's two values; none if it has more values. */
    private static BitSet rarerLevel(RowMatrix x, int column) {
        BitSet rows = new BitSet();
        for (int row = 1; row < x.rows(); row++) {
            if (x.get(row, column) != x.get(0, column)) {
                if (!rows.isEmpty() && x.get(row, column) != x.get(rows.length() - 1, column)) {
                    return new BitSet();
                }
                rows.set(row);
            }
        }
        if (2 * rows.cardinality() > x.rows()) {
            rows.flip(0, x.rows());
        }
        return rows;
    }

    /** Whether a direction uses a rare level, or two levels that only a few patients share. */
    public boolean areUsedBy(double[] beta) {
        for (int j = 0; j < beta.length; j++) {
            for (int k = 0; beta[j] != 0 && k < clashes[j].length; k++) {
                if (beta[clashes[j][k]] != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether some two covariates can be used together. */
    boolean leaveAPair() {
        int[] common = IntStream.range(0, clashes.length)
                .filter(j -> Arrays.binarySearch(clashes[j], j) < 0)
                .toArray();
        return Arrays.stream(common)
                .anyMatch(j -> Arrays.stream(common).anyMatch(k -> k < j && Arrays.binarySearch(clashes[j], k) < 0));
    }
}
