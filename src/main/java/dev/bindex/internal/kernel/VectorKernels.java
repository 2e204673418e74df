package dev.bindex.internal.kernel;

/** The kernels on the Vector API. Only {@link KernelChoice} may load this class, once it has found the module. */
final class VectorKernels implements Kernels {
    static Kernels create() {
        return new VectorKernels();
    }

    static int bits() {
        return Lanes.WIDTH * Double.SIZE;
    }

    @Override
    public boolean isVector() {
        return true;
    }

    @Override
    public GridKernels grid() {
        return VectorGrid.INSTANCE;
    }

    @Override
    public void project(double[] matrix, int columns, double[] coefficients, double shift, int rows, double[] out) {
        VectorMatrices.project(matrix, columns, coefficients, shift, rows, out);
    }

    @Override
    public void transposeTimes(double[] matrix, int columns, double[] values, int rows, double[] out, double[] lanes) {
        VectorMatrices.transposeTimes(matrix, columns, values, rows, out, lanes);
    }

    @Override
    public void addWeightedGram(
            double[] matrix, int columns, double[] weight, int rows, double[] gram, int stride, double[] lanes) {
        VectorMatrices.addWeightedGram(matrix, columns, weight, rows, gram, stride, lanes);
    }

    @Override
    public void spline(double[] position, int rows, double[] pieces, int intervals, double[] out) {
        VectorSplines.spline(position, rows, pieces, intervals, out);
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
        VectorSplines.moments(position, weight, response, rows, intervals, moments, lanes);
    }

    @Override
    public void addBrokenLine(double[] position, int rows, double[] values, int first, int knots, double[] out) {
        if (knots > VectorBrokenLines.MOST_KNOTS) {
            Kernels.scalar().addBrokenLine(position, rows, values, first, knots, out);
        } else {
            VectorBrokenLines.add(position, rows, values, first, knots, out);
        }
    }

    @Override
    public void knotSums(double[] position, double[] values, int rows, int knots, double[] out, double[] lanes) {
        if (knots > VectorBrokenLines.MOST_KNOTS) {
            Kernels.scalar().knotSums(position, values, rows, knots, out, lanes);
        } else {
            VectorBrokenLines.sums(position, values, rows, knots, out, lanes);
        }
    }

    @Override
    public void multiplyAdd(double[] a, double[] b, double[] addend, int rows, double[] out) {
        VectorElements.multiplyAdd(a, b, addend, rows, out);
    }

    @Override
    public double sum(double[] values, int rows, double[] lanes) {
        return VectorElements.dot(values, ScalarKernels.ONES, rows, lanes);
    }

    @Override
    public double dot(double[] a, double[] b, int rows, double[] lanes) {
        return VectorElements.dot(a, b, rows, lanes);
    }

    @Override
    public void exp(double[] values, int rows, double[] out) {
        VectorExp.exp(values, 1, 0, rows, out);
    }

    @Override
    public void logistic(double[] values, int rows, double[] out) {
        VectorExp.exp(values, -1, 0, rows, out);
        VectorElements.invertOnePlus(out, rows);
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
        VectorElements.tally(values, shift, threshold, rows, sum, squares, below);
    }

    @Override
    public void log1p(double[] values, int rows, double factor, double[] out) {
        VectorLogs.log1p(values, rows, factor, out);
    }

    @Override
    public double sumLog1p(double[] values, int from, int to, double factor, double[] lanes) {
        return VectorLogs.sumLog1p(values, from, to, factor, lanes);
    }

    @Override
    public double sumInverse1p(double[] values, int from, int to, double factor, double[] lanes) {
        return VectorLogs.sumInverse1p(values, from, to, factor, lanes);
    }
}
