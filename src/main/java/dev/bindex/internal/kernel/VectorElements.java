package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;

/** Element-wise passes. Their tails round as their lanes do, so a row's result does not depend on where it sits. */
final class VectorElements {
    private VectorElements() {}

    static void multiplyAdd(double[] a, double[] b, double[] addend, int rows, double[] out) {
        if (rows == 0) {
            return;
        }
        int whole = Lanes.whole(rows);
        for (int i = 0; i < whole; i += WIDTH) {
            DoubleVector.fromArray(DOUBLES, a, i)
                    .fma(DoubleVector.fromArray(DOUBLES, b, i), DoubleVector.fromArray(DOUBLES, addend, i))
                    .intoArray(out, i);
        }
        for (int i = whole; i < rows; i++) {
            out[i] = Math.fma(a[i], b[i], addend[i]);
        }
    }

    static double dot(double[] a, double[] b, int rows, double[] lanes) {
        if (rows == 0) {
            return 0;
        }
        int whole = rows & -(2 * WIDTH);
        DoubleVector sum0 = DoubleVector.zero(DOUBLES);
        DoubleVector sum1 = sum0;
        for (int i = 0; i < whole; i += 2 * WIDTH) {
            sum0 = DoubleVector.fromArray(DOUBLES, a, i).fma(DoubleVector.fromArray(DOUBLES, b, i), sum0);
            sum1 = DoubleVector.fromArray(DOUBLES, a, i + WIDTH)
                    .fma(DoubleVector.fromArray(DOUBLES, b, i + WIDTH), sum1);
        }
        EXACT.cast(sum0).add(sum1).intoArray(lanes, 0);
        return Lanes.sum(lanes, 0) + ScalarKernels.dot(a, b, whole, rows);
    }

    /** values = 1 / (1 + values). */
    static void invertOnePlus(double[] values, int rows) {
        int whole = Lanes.whole(rows);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int i = 0; i < whole; i += WIDTH) {
            one.div(DoubleVector.fromArray(DOUBLES, values, i).add(one)).intoArray(values, i);
        }
        for (int i = whole; i < rows; i++) {
            values[i] = 1 / (values[i] + 1);
        }
    }

    static void tally(
            double[] values,
            double[] shift,
            double threshold,
            int rows,
            double[] sum,
            double[] squares,
            double[] below) {
        int whole = Lanes.whole(rows);
        DoubleVector limit = DoubleVector.broadcast(DOUBLES, threshold);
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int i = 0; i < whole; i += WIDTH) {
            DoubleVector value = DoubleVector.fromArray(DOUBLES, values, i);
            DoubleVector deviation = value.sub(DoubleVector.fromArray(DOUBLES, shift, i));
            deviation.add(DoubleVector.fromArray(DOUBLES, sum, i)).intoArray(sum, i);
            deviation
                    .mul(deviation)
                    .add(DoubleVector.fromArray(DOUBLES, squares, i))
                    .intoArray(squares, i);
            zero.blend(one, value.lt(limit))
                    .add(DoubleVector.fromArray(DOUBLES, below, i))
                    .intoArray(below, i);
        }
        ScalarKernels.tally(values, shift, threshold, whole, rows, sum, squares, below);
    }
}
