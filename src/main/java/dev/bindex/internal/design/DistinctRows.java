package dev.bindex.internal.design;

import dev.bindex.internal.kernel.RowMatrix;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The distinct rows of the index covariates. Patients who share a row share an index for every beta, so a step on
 * beta needs only the sums of their weights and responses. With few repeats, the rows are left as they are.
 */
public final class DistinctRows {
    /** Merging costs a scatter each sweep, so it must remove a fair share of the rows. */
    private static final double WORTH_MERGING = 0.7;

    private static final int CHUNK_BITS = Integer.numberOfTrailingZeros(RowMatrix.CHUNK);

    private final RowMatrix matrix;
    private final int @Nullable [] rowOfPatient;

    private DistinctRows(RowMatrix matrix, int @Nullable [] rowOfPatient) {
        this.matrix = matrix;
        this.rowOfPatient = rowOfPatient;
    }

    public static DistinctRows unmerged(RowMatrix x) {
        return new DistinctRows(x, null);
    }

    static DistinctRows of(RowMatrix x) {
        int[] table = new int[4 * Integer.highestOneBit(x.rows())];
        Arrays.fill(table, -1);
        int[] firstPatient = new int[(int) (WORTH_MERGING * x.rows())];
        int[] rowOfPatient = new int[x.rows()];
        int count = 0;
        for (int patient = 0; patient < x.rows(); patient++) {
            int at = hash(x, patient) & (table.length - 1);
            while (table[at] >= 0 && !sameRow(x, patient, firstPatient[table[at]])) {
                at = (at + 1) & (table.length - 1);
            }
            if (table[at] < 0) {
                if (count == firstPatient.length) {
                    return unmerged(x);
                }
                firstPatient[count] = patient;
                table[at] = count++;
            }
            rowOfPatient[patient] = table[at];
        }
        return new DistinctRows(
                RowMatrix.of(count, x.columns(), (row, j) -> x.get(firstPatient[row], j)), rowOfPatient);
    }

    private static int hash(RowMatrix x, int row) {
        long hash = 0;
        for (int j = 0; j < x.columns(); j++) {
            hash = (Long.rotateLeft(hash, 29) ^ Double.doubleToLongBits(x.get(row, j))) * 0x9E3779B97F4A7C15L;
        }
        return Long.hashCode(hash);
    }

    private static boolean sameRow(RowMatrix x, int a, int b) {
        for (int j = 0; j < x.columns(); j++) {
            if (x.get(a, j) != x.get(b, j)) {
                return false;
            }
        }
        return true;
    }

    public RowMatrix matrix() {
        return matrix;
    }

    public boolean merged() {
        return rowOfPatient != null;
    }

    /** Sums a vector over the patients of each merged row. */
    public void sum(double[][] values, double[][] sums) {
        int patients = Objects.requireNonNull(rowOfPatient).length;
        for (double[] chunk : sums) {
            Arrays.fill(chunk, 0);
        }
        for (int chunk = 0; chunk < values.length; chunk++) {
            addTo(chunk, values[chunk], Math.min(RowMatrix.CHUNK, patients - chunk * RowMatrix.CHUNK), sums);
        }
    }

    /** Adds the values of one chunk of patients to their rows' sums. */
    public void addTo(int chunk, double[] values, int patients, double[][] sums) {
        int[] rows = rowOfPatient;
        int first = chunk * RowMatrix.CHUNK;
        if (rows == null) {
            for (int i = 0; i < patients; i++) {
                sums[chunk][i] += values[i];
            }
            return;
        }
        for (int i = 0; i < patients; i++) {
            int row = rows[first + i];
            sums[row >>> CHUNK_BITS][row & (RowMatrix.CHUNK - 1)] += values[i];
        }
    }
}
