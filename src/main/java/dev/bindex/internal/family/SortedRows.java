package dev.bindex.internal.family;

import dev.bindex.internal.kernel.RowMatrix;
import java.util.function.IntUnaryOperator;

/** One value for each row, stored so that the rows of a stratum, such as a level or an arm, lie together. */
final class SortedRows {
    final double[] values;

    private final int[] starts;
    private final int[] place;

    SortedRows(int rows, int strata, IntUnaryOperator stratumOf) {
        values = new double[rows];
        starts = new int[strata + 1];
        place = new int[rows];
        for (int row = 0; row < rows; row++) {
            starts[stratumOf.applyAsInt(row) + 1]++;
        }
        for (int stratum = 0; stratum < strata; stratum++) {
            starts[stratum + 1] += starts[stratum];
        }
        int[] next = starts.clone();
        for (int row = 0; row < rows; row++) {
            place[row] = next[stratumOf.applyAsInt(row)]++;
        }
    }

    /** Where a stratum starts in {@link #values}, which is where the one before it ends. */
    int start(int stratum) {
        return starts[stratum];
    }

    int count(int stratum) {
        return starts[stratum + 1] - starts[stratum];
    }

    void put(int chunk, double[] chunkValues, int rows) {
        int first = chunk * RowMatrix.CHUNK;
        for (int i = 0; i < rows; i++) {
            values[place[first + i]] = chunkValues[i];
        }
    }
}
