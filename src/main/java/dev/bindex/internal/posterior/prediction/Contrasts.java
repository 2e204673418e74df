package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.GapColumns;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.term.TermRows;
import dev.bindex.internal.term.TermSum;
import java.util.List;
import java.util.stream.IntStream;

/** The contrast of each arm with the control for each of some patients, one draw at a time. Not thread-safe. */
public final class Contrasts {
    /** In standard deviations: far past the last knot, yet small enough that clamping to it loses no digits. */
    private static final double FAR = 1e6;

    private final Scaling scaling;

    private final int rows;
    private final int[] incomplete;
    private final TermRows patients;
    private final DrawLayout layout;
    private final TermSum[] evaluators;
    private final double[] chunk = new double[RowMatrix.CHUNK];

    /** {@code index} is as {@link #rows} takes it; NaN gives that patient a NaN contrast. */
    public Contrasts(Scaling scaling, DrawLayout layout, double[][] index) {
        this.scaling = scaling;
        this.layout = layout;

        rows = index[0].length;
        incomplete =
                IntStream.range(0, rows).filter(row -> !isComplete(index, row)).toArray();
        patients = rows(scaling, index, 0, rows);
        // Few rows at a time, so the vector kernels would not repay their compilation.
        evaluators = layout.comparisons().stream()
                .map(each -> each.contrast(Kernels.scalar()))
                .toArray(TermSum[]::new);
    }

    /** The number of values that a draw gives: every patient's for one arm, and then for the next. */
    public int size() {
        return evaluators.length * rows;
    }

    /** Their names, with the patients counted from 1. */
    public List<String> names() {
        return IntStream.range(0, size())
                .mapToObj(at -> layout.nameIn(at / rows, "delta") + "[" + (at % rows + 1) + "]")
                .toList();
    }

    static boolean isComplete(double[][] columns, int row) {
        for (double[] column : columns) {
            if (!Double.isFinite(column[row])) {
                return false;
            }
        }
        return true;
    }

    /**
     * Some patients as the contrast's terms read them.
     *
     * @param columns one array for each index covariate in raw units, and then one for each gap's indicator
     */
    public static TermRows rows(Scaling scaling, double[][] columns, int from, int count) {
        int firstGap = scaling.index().size();
        if (columns.length != firstGap + scaling.gaps().size()) {
            throw new IllegalArgumentException("The contrast needs each index covariate and each gap's indicator.");
        }
        RowMatrix index = standardised(scaling.index(), columns, from, count);
        return new TermRows(
                index, new GapColumns(scaling).of(index, (row, gap) -> columns[firstGap + gap][from + row]));
    }

    /** Rows on the model's scale. A missing value becomes 0, and the caller discards what is computed from it. */
    static RowMatrix standardised(List<ColumnScale> scales, double[][] columns, int from, int count) {
        return RowMatrix.of(count, scales.size(), (row, column) -> {
            double value = scales.get(column).standardise(columns[column][from + row]);
            return Double.isNaN(value) ? 0 : Math.max(-FAR, Math.min(FAR, value));
        });
    }

    /** Writes the contrasts under a draw, aligned or not, to the start of {@code into}. */
    public void evaluate(double[] draw, double[] into) {
        for (int k = 0; k < evaluators.length; k++) {
            evaluators[k].set(draw, 0, scaling.indexSd(draw, 0));
            for (int from = 0; from < rows; from += RowMatrix.CHUNK) {
                evaluators[k].evaluate(patients, from / RowMatrix.CHUNK, chunk);
                System.arraycopy(chunk, 0, into, k * rows + from, Math.min(RowMatrix.CHUNK, rows - from));
            }
            for (int row : incomplete) {
                into[k * rows + row] = Double.NaN;
            }
        }
    }
}
