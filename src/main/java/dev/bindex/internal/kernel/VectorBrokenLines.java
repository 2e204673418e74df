package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;

/**
 * The passes for a broken line. It is a weighted sum of the distances to its knots, so they visit every knot, and need no
 * gather or scatter.
 */
final class VectorBrokenLines {
    /** With more knots, the scalar gather and scatter are faster. At 512 bits no line has so many. */
    static final int MOST_KNOTS = Math.max(9, 3 * WIDTH);

    private static final int KNOTS_A_PASS = 4;

    private VectorBrokenLines() {}

    static void add(double[] position, int rows, double[] values, int first, int knots, double[] out) {
        if (rows == 0) {
            return;
        }
        int last = first + knots - 1;
        double middle = 0.5 * (values[first] + values[last]);
        for (int i = 0; i < rows; i += 4 * WIDTH) {
            DoubleVector u0 = DoubleVector.fromArray(DOUBLES, position, i);
            DoubleVector u1 = DoubleVector.fromArray(DOUBLES, position, i + WIDTH);
            DoubleVector u2 = DoubleVector.fromArray(DOUBLES, position, i + 2 * WIDTH);
            DoubleVector u3 = DoubleVector.fromArray(DOUBLES, position, i + 3 * WIDTH);
            DoubleVector sum0 = DoubleVector.fromArray(DOUBLES, out, i).add(middle);
            DoubleVector sum1 = DoubleVector.fromArray(DOUBLES, out, i + WIDTH).add(middle);
            DoubleVector sum2 =
                    DoubleVector.fromArray(DOUBLES, out, i + 2 * WIDTH).add(middle);
            DoubleVector sum3 =
                    DoubleVector.fromArray(DOUBLES, out, i + 3 * WIDTH).add(middle);
            double slopeBefore = 0;
            for (int k = first; k <= last; k++) {
                double slope = values[Math.min(k + 1, last)] - values[k];
                DoubleVector bend = DoubleVector.broadcast(DOUBLES, 0.5 * (slope - slopeBefore));
                DoubleVector knot = DoubleVector.broadcast(DOUBLES, (double) (k - first));
                slopeBefore = slope;
                sum0 = u0.sub(knot).abs().fma(bend, sum0);
                sum1 = u1.sub(knot).abs().fma(bend, sum1);
                sum2 = u2.sub(knot).abs().fma(bend, sum2);
                sum3 = u3.sub(knot).abs().fma(bend, sum3);
            }
            EXACT.cast(sum0).intoArray(out, i);
            EXACT.cast(sum1).intoArray(out, i + WIDTH);
            EXACT.cast(sum2).intoArray(out, i + 2 * WIDTH);
            EXACT.cast(sum3).intoArray(out, i + 3 * WIDTH);
        }
    }

    /** A knot's share of a row is half the second difference of the distances to it and to its neighbours. */
    static void sums(double[] position, double[] values, int rows, int knots, double[] out, double[] lanes) {
        for (int k = 0; k < knots; k += KNOTS_A_PASS) {
            distanceSums(position, values, rows, k, lanes);
            for (int j = k; j < Math.min(knots, k + KNOTS_A_PASS); j++) {
                out[j] = Lanes.sum(lanes, j - k);
            }
        }
        double total = (out[0] + out[knots - 1]) / (knots - 1);
        double riseBefore = -total;
        for (int k = 0; k < knots; k++) {
            double rise = k + 1 < knots ? out[k + 1] - out[k] : total;
            out[k] = 0.5 * (rise - riseBefore);
            riseBefore = rise;
        }
    }

    private static void distanceSums(double[] position, double[] values, int rows, int firstKnot, double[] lanes) {
        if (rows == 0) {
            return;
        }
        DoubleVector sum0 = DoubleVector.zero(DOUBLES);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        DoubleVector knot0 = DoubleVector.broadcast(DOUBLES, (double) firstKnot);
        DoubleVector knot1 = DoubleVector.broadcast(DOUBLES, firstKnot + 1.0);
        DoubleVector knot2 = DoubleVector.broadcast(DOUBLES, firstKnot + 2.0);
        DoubleVector knot3 = DoubleVector.broadcast(DOUBLES, firstKnot + 3.0);
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector u = DoubleVector.fromArray(DOUBLES, position, i);
            DoubleVector value = DoubleVector.fromArray(DOUBLES, values, i);
            sum0 = u.sub(knot0).abs().fma(value, sum0);
            sum1 = u.sub(knot1).abs().fma(value, sum1);
            sum2 = u.sub(knot2).abs().fma(value, sum2);
            sum3 = u.sub(knot3).abs().fma(value, sum3);
        }
        EXACT.cast(sum0).intoArray(lanes, 0);
        EXACT.cast(sum1).intoArray(lanes, WIDTH);
        EXACT.cast(sum2).intoArray(lanes, 2 * WIDTH);
        EXACT.cast(sum3).intoArray(lanes, 3 * WIDTH);
    }
}
