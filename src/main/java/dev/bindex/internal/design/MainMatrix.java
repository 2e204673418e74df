package dev.bindex.internal.design;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The main-effect design V, stored in the form that is cheapest to pass over: dense columns, then rare indicators as
 * lists of rows, then a column of ones. When the main effects are the index covariates, it shares their matrix.
 * Passes work on the stored columns, and the model's column j is {@code factor[j] * stored + shift[j]}.
 * The columns of a {@link GapDesign} come after the main effects in the model, and are stored with the dense ones.
 */
public final class MainMatrix {
    /** Below this share of ones, visiting a column's rows beats a dense vector pass. */
    private static final double SPARSE_SHARE = 0.12;

    private final RowMatrix dense;
    /** For each chunk and rare indicator, the rows where it is 1. */
    private final int[][][] sparse;

    private final int size;
    private final int[] slot;
    private final double[] factor;
    private final double[] shift;

    MainMatrix(Trial trial, Scaling scaling, RowMatrix index, @Nullable GapDesign gaps, Multipliers contrasts) {
        int effects = scaling.main().size() + 1;
        int gapColumns = gaps == null ? 0 : gaps.size();
        size = effects + gapColumns;
        slot = new int[size];
        factor = new double[size];
        shift = new double[size];
        Arrays.fill(factor, 1);
        boolean shared = gaps == null && trial.mainNames().equals(trial.indexNames());
        List<ColumnScale> denseColumns = new ArrayList<>();
        List<ColumnScale> rareColumns = new ArrayList<>();
        for (ColumnScale column : scaling.main()) {
            boolean rare = !shared
                    && column.centre() < SPARSE_SHARE
                    && Standardiser.isIndicator(trial.covariate(column.name()));
            (rare ? rareColumns : denseColumns).add(column);
        }
        slot[0] = size - 1;
        for (int j = 1; j < effects; j++) {
            ColumnScale column = scaling.main().get(j - 1);
            int rare = rareColumns.indexOf(column);
            slot[j] = rare < 0 ? denseColumns.indexOf(column) : denseColumns.size() + gapColumns + rare;
            shift[j] = rare < 0 ? 0 : -column.centre();
            factor[j] = shared ? scaling.index().get(j - 1).scale() / column.scale() : 1;
        }
        for (int j = 0; j < gapColumns; j++) {
            slot[effects + j] = denseColumns.size() + j;
        }
        RowMatrix covariates = shared ? index : Standardiser.standardised(trial, denseColumns, 0, trial.size());
        dense = gaps == null ? covariates : withGaps(covariates, gaps, contrasts);
        sparse = new int[dense.chunks()][rareColumns.size()][];
        for (int j = 0; j < rareColumns.size(); j++) {
            DoubleBuffer values = trial.covariate(rareColumns.get(j).name());
            for (int chunk = 0; chunk < sparse.length; chunk++) {
                int first = chunk * RowMatrix.CHUNK;
                sparse[chunk][j] = IntStream.range(0, dense.rowsIn(chunk))
                        .filter(i -> values.get(first + i) == 1)
                        .toArray();
            }
        }
    }

    private static RowMatrix withGaps(RowMatrix covariates, GapDesign gaps, Multipliers contrasts) {
        int first = covariates.columns();
        return RowMatrix.of(
                covariates.rows(),
                first + gaps.size(),
                (row, j) -> j < first
                        ? covariates.get(row, j)
                        : contrasts.of((j - first) % contrasts.curves(), row)
                                * gaps.centred(row, (j - first) / contrasts.curves()));
    }

    /** The number of columns, with the intercept and those of any gaps. */
    public int size() {
        return size;
    }

    public RowMatrix dense() {
        return dense;
    }

    /** For each rare indicator, a chunk's rows where it is 1. Never to be modified. */
    public int[][] rareRows(int chunk) {
        return sparse[chunk];
    }

    /** The coefficients of the stored columns that give Vm. */
    public void toStored(double[] m, double[] stored) {
        double intercept = m[0];
        for (int j = 1; j < size; j++) {
            stored[slot[j]] = factor[j] * m[j];
            intercept += shift[j] * m[j];
        }
        stored[size - 1] = intercept;
    }

    /** V'r from the stored columns' products with r. */
    public void fromStored(double[] stored, double[] product) {
        for (int j = 0; j < size; j++) {
            product[j] = factor[j] * stored[slot[j]] + shift[j] * stored[size - 1];
        }
    }

    /** The lower triangle of V'WV from that of the stored columns. */
    public void gramFromStored(double[] stored, double[] gram) {
        int ones = (size - 1) * size;
        for (int j = 0; j < size; j++) {
            for (int k = 0; k <= j; k++) {
                double both = stored[Math.max(slot[j], slot[k]) * size + Math.min(slot[j], slot[k])];
                gram[j * size + k] = factor[j] * (factor[k] * both + shift[k] * stored[ones + slot[j]])
                        + shift[j] * (factor[k] * stored[ones + slot[k]] + shift[k] * stored[ones + size - 1]);
            }
        }
    }

    /** One chunk of Vm. */
    public void times(Kernels kernels, int chunk, double[] stored, double[] out) {
        kernels.project(dense.chunk(chunk), dense.columns(), stored, stored[size - 1], dense.rowsIn(chunk), out);
        for (int j = 0; j < sparse[chunk].length; j++) {
            double coefficient = stored[dense.columns() + j];
            for (int row : sparse[chunk][j]) {
                out[row] += coefficient;
            }
        }
    }

    /** One chunk's products of the stored columns with the values. */
    public void transposeTimes(Kernels kernels, int chunk, double[] values, double[] stored, double[] lanes) {
        int rows = dense.rowsIn(chunk);
        kernels.transposeTimes(dense.chunk(chunk), dense.columns(), values, rows, stored, lanes);
        for (int j = 0; j < sparse[chunk].length; j++) {
            stored[dense.columns() + j] = sumAt(sparse[chunk][j], values);
        }
        stored[size - 1] = kernels.sum(values, rows, lanes);
    }

    /** Adds one chunk to the rows of the stored Gram matrix that belong to rare indicators; {@code masked} is scratch. */
    public void addSparseGram(int chunk, double[] weight, double[] gram, double[] masked) {
        int columns = dense.columns();
        double[] matrix = dense.chunk(chunk);
        if (sparse[chunk].length > 0) {
            Arrays.fill(masked, 0);
        }
        for (int j = 0; j < sparse[chunk].length; j++) {
            int[] rows = sparse[chunk][j];
            int at = (columns + j) * size;
            for (int row : rows) {
                masked[row] = weight[row];
                for (int k = 0; k < columns; k++) {
                    gram[at + k] += weight[row] * matrix[RowMatrix.position(row, k, columns)];
                }
            }
            for (int k = 0; k <= j && rows.length > 0; k++) {
                gram[at + columns + k] += sumAt(sparse[chunk][k], masked);
            }
            for (int row : rows) {
                masked[row] = 0;
            }
        }
    }

    private static double sumAt(int[] rows, double[] values) {
        double sum = 0;
        for (int row : rows) {
            sum += values[row];
        }
        return sum;
    }
}
