package dev.bindex.internal.kernel;

/**
 * The passes over the rows, applied to one chunk of at most {@link RowMatrix#CHUNK} rows. Implementations hold no
 * state, allocate nothing, and add in a fixed order, so a result does not depend on threads or on the JIT.
 *
 * <p>Matrices are chunks of a {@link RowMatrix}. A vector that meets a matrix must reach the end of its last block
 * and, if it is read, be zero past the last row. {@code lanes} is scratch space of {@link #LANE_SCRATCH} values.
 */
public interface Kernels {
    int LANE_SCRATCH = 512;

    /** Sums kept for each knot interval: w t^0..6, then r t^0..3, where t runs from -1/2 to 1/2 across it. */
    int MOMENTS = 11;

    /** The fastest kernels that this JVM can run. */
    static Kernels best() {
        return KernelChoice.current().kernels();
    }

    static Kernels scalar() {
        return ScalarKernels.INSTANCE;
    }

    /** exp of one number, saturating as {@link #exp} does. */
    static double saturatingExp(double value) {
        return Math.exp(ScalarKernels.clamp(value, -ScalarKernels.EXP_LIMIT, ScalarKernels.EXP_LIMIT));
    }

    /** Whether these use the Vector API. Only then may other code load classes that do. */
    boolean isVector();

    /** The surrogate's passes, in the same form. */
    GridKernels grid();

    /** out = shift + X coefficients. */
    void project(double[] matrix, int columns, double[] coefficients, double shift, int rows, double[] out);

    /** out[0..columns) = X'values. */
    void transposeTimes(double[] matrix, int columns, double[] values, int rows, double[] out, double[] lanes);

    /** Adds X'WX to the lower triangle of {@code gram}, whose rows are {@code stride} apart. */
    void addWeightedGram(
            double[] matrix, int columns, double[] weight, int rows, double[] gram, int stride, double[] lanes);

    /** Evaluates a curve from {@link SplineBasis#toPieces} at positions, clamped to [0, intervals]. May run in place. */
    void spline(double[] position, int rows, double[] pieces, int intervals, double[] out);

    /** Writes the {@link #MOMENTS} sums of each interval, from which D'WD and D'Wz follow. */
    void splineMoments(
            double[] position,
            double[] weight,
            double[] response,
            int rows,
            int intervals,
            double[] moments,
            double[] lanes);

    /**
     * Adds a broken line to {@code out}. Its values at the knots 0, 1, ... start at {@code values[first]}, and every position
     * lies within the knots. Both vectors reach the end of their last block.
     */
    void addBrokenLine(double[] position, int rows, double[] values, int first, int knots, double[] out);

    /**
     * The transpose of that: each row's value is shared between the two knots around it, and {@code out} gets each knot's sum.
     * There is at least one row, and the values are zero from the last to the end of its block.
     */
    void knotSums(double[] position, double[] values, int rows, int knots, double[] out, double[] lanes);

    /** out = a b + addend, element by element. May run in place. */
    void multiplyAdd(double[] a, double[] b, double[] addend, int rows, double[] out);

    double sum(double[] values, int rows, double[] lanes);

    double dot(double[] a, double[] b, int rows, double[] lanes);

    /** out = exp(values), saturating where |value| exceeds {@link ScalarKernels#EXP_LIMIT}. May run in place. */
    void exp(double[] values, int rows, double[] out);

    /** out = 1 / (1 + exp(-values)). May run in place. */
    void logistic(double[] values, int rows, double[] out);

    /** out = log(1 + factor * values), where no product is negative. The error is absolute, as in the plain formula. May run in place. */
    void log1p(double[] values, int rows, double factor, double[] out);

    /** The sum of {@link #log1p} over a range of any length. */
    double sumLog1p(double[] values, int from, int to, double factor, double[] lanes);

    /** The sum of 1 / (1 + factor * values) over a range of any length. */
    double sumInverse1p(double[] values, int from, int to, double factor, double[] lanes);

    /** For each row, adds d = value - shift to sum and d^2 to squares, and 1 to below if value &lt; threshold. */
    void tally(
            double[] values,
            double[] shift,
            double threshold,
            int rows,
            double[] sum,
            double[] squares,
            double[] below);
}
