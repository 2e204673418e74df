package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.RowMatrix.BLOCK;

import java.util.Arrays;

/** The kernels as plain loops. The static forms start at any row, and also finish the vector kernels' ragged tails. */
final class ScalarKernels implements Kernels {
    static final ScalarKernels INSTANCE = new ScalarKernels();

    /** Keeps exp a normal, finite double. */
    static final double EXP_LIMIT = 700;

    /** A dot product with these is a sum, which spares the JIT one more kernel. Never written to. */
    static final double[] ONES = new double[RowMatrix.CHUNK];

    static {
        Arrays.fill(ONES, 1);
    }

    private ScalarKernels() {}

    @Override
    public boolean isVector() {
        return false;
    }

    @Override
    public GridKernels grid() {
        return ScalarGrid.INSTANCE;
    }

    @Override
    public void project(double[] matrix, int columns, double[] coefficients, double shift, int rows, double[] out) {
        for (int i = 0; i < rows; i++) {
            int at = RowMatrix.position(i, 0, columns);
            double sum = shift;
            for (int j = 0; j < columns; j++) {
                sum += matrix[at + j * BLOCK] * coefficients[j];
            }
            out[i] = sum;
        }
    }

    @Override
    public void transposeTimes(double[] matrix, int columns, double[] values, int rows, double[] out, double[] lanes) {
        Arrays.fill(out, 0, columns, 0);
        for (int block = 0; block < rows; block += BLOCK) {
            for (int j = 0; j < columns; j++) {
                int at = block * columns + j * BLOCK;
                double sum = 0;
                for (int i = 0; i < BLOCK; i++) {
                    sum += matrix[at + i] * values[block + i];
                }
                out[j] += sum;
            }
        }
    }

    @Override
    public void addWeightedGram(
            double[] matrix, int columns, double[] weight, int rows, double[] gram, int stride, double[] lanes) {
        for (int block = 0; block < rows; block += BLOCK) {
            int base = block * columns;
            for (int j = 0; j < columns; j++) {
                for (int i = 0; i < BLOCK; i++) {
                    lanes[i] = matrix[base + j * BLOCK + i] * weight[block + i];
                }
                for (int k = 0; k <= j; k++) {
                    double sum = 0;
                    for (int i = 0; i < BLOCK; i++) {
                        sum += lanes[i] * matrix[base + k * BLOCK + i];
                    }
                    gram[j * stride + k] += sum;
                }
            }
        }
    }

    @Override
    public void spline(double[] position, int rows, double[] pieces, int intervals, double[] out) {
        for (int i = 0; i < rows; i++) {
            double s = clamp(position[i], 0, intervals);
            int j = Math.min((int) s, intervals - 1);
            double t = s - j - 0.5;
            out[i] = pieces[4 * j] + t * (pieces[4 * j + 1] + t * (pieces[4 * j + 2] + t * pieces[4 * j + 3]));
        }
    }

    @Override
    public void splineMoments(
            double[] position,
            double[] weight,
            double[] response,
            int rows,
            int intervals,
            double[] moments,
            double[] lanes) {
        Arrays.fill(moments, 0, MOMENTS * intervals, 0);
        addMoments(position, weight, response, 0, rows, intervals, moments);
    }

    static void addMoments(
            double[] position, double[] weight, double[] response, int from, int to, int intervals, double[] moments) {
        for (int i = from; i < to; i++) {
            double s = clamp(position[i], 0, intervals);
            int j = Math.min((int) s, intervals - 1);
            double t = s - j - 0.5;
            double t2 = t * t;
            double t3 = t2 * t;
            double w = weight[i];
            double w3 = w * t3;
            double r = response[i];
            int at = MOMENTS * j;
            moments[at] += w;
            moments[at + 1] += w * t;
            moments[at + 2] += w * t2;
            moments[at + 3] += w3;
            moments[at + 4] += w3 * t;
            moments[at + 5] += w3 * t2;
            moments[at + 6] += w3 * t3;
            moments[at + 7] += r;
            moments[at + 8] += r * t;
            moments[at + 9] += r * t2;
            moments[at + 10] += r * t3;
        }
    }

    @Override
    public void addBrokenLine(double[] position, int rows, double[] values, int first, int knots, double[] out) {
        for (int i = 0; i < rows; i++) {
            int k = Math.min((int) position[i], knots - 2);
            out[i] += values[first + k] + (position[i] - k) * (values[first + k + 1] - values[first + k]);
        }
    }

    @Override
    public void knotSums(double[] position, double[] values, int rows, int knots, double[] out, double[] lanes) {
        Arrays.fill(out, 0, knots, 0);
        for (int i = 0; i < rows; i++) {
            int k = Math.min((int) position[i], knots - 2);
            double upper = (position[i] - k) * values[i];
            out[k] += values[i] - upper;
            out[k + 1] += upper;
        }
    }

    @Override
    public void multiplyAdd(double[] a, double[] b, double[] addend, int rows, double[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = a[i] * b[i] + addend[i];
        }
    }

    @Override
    public double sum(double[] values, int rows, double[] lanes) {
        return dot(values, ONES, 0, rows);
    }

    @Override
    public double dot(double[] a, double[] b, int rows, double[] lanes) {
        return dot(a, b, 0, rows);
    }

    static double dot(double[] a, double[] b, int from, int to) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void exp(double[] values, int rows, double[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = Kernels.saturatingExp(values[i]);
        }
    }

    @Override
    public void logistic(double[] values, int rows, double[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = 1 / (1 + Kernels.saturatingExp(-values[i]));
        }
    }

    @Override
    public void tally(
            double[] values,
            double[] shift,
            double threshold,
            int rows,
            double[] sum,
            double[] squares,
            double[] below) {
        tally(values, shift, threshold, 0, rows, sum, squares, below);
    }

    static void tally(
            double[] values,
            double[] shift,
            double threshold,
            int from,
            int to,
            double[] sum,
            double[] squares,
            double[] below) {
        for (int i = from; i < to; i++) {
            double deviation = values[i] - shift[i];
            sum[i] += deviation;
            squares[i] += deviation * deviation;
            below[i] += values[i] < threshold ? 1 : 0;
        }
    }

    static double clamp(double value, double low, double high) {
        return value < low ? low : value > high ? high : value;
    }

    @Override
    public void log1p(double[] values, int rows, double factor, double[] out) {
        ScalarLogs.log1p(values, 0, rows, factor, out);
    }

    @Override
    public double sumLog1p(double[] values, int from, int to, double factor, double[] lanes) {
        return ScalarLogs.sumLog1p(values, from, to, factor);
    }

    @Override
    public double sumInverse1p(double[] values, int from, int to, double factor, double[] lanes) {
        return ScalarLogs.sumInverse1p(values, from, to, factor);
    }
}
