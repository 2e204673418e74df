package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Kernels.MOMENTS;
import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The spline passes. They visit every knot, which costs less than a gather or a scatter, but for the moments at 256
 * bits. Clamps are written with
 * absolute values, because Java's min and max take several instructions to honour NaN.
 */
final class VectorSplines {
    /** With fewer rows, adding up each interval's lanes costs more than a scalar scatter. */
    private static final int MIN_MASKED_ROWS = 256;

    /** So does a pass for each of more intervals than this. With narrow lanes, even four passes lose. */
    private static final int MAX_MASKED_INTERVALS = WIDTH >= 8 ? 12 : 3;

    /** At 256 bits, an interval's sums are three vectors: w t^0..3, w t^4..7 and r t^0..3. */
    private static final int SLOTS = 12;

    /** Makes a row on a knot round to the interval that starts there. */
    private static final double TIE_BREAK = 0x1p-46;

    /** The rows of the identity matrix, from which Horner's rule makes the vector of powers. */
    private static final double[] UNIT_VECTORS = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};

    private VectorSplines() {}

    /** The first interval's cubic plus a truncated cube at each later knot. A row's value ignores where it sits. */
    static void spline(double[] position, int rows, double[] pieces, int intervals, double[] out) {
        int whole = rows & -(2 * WIDTH);
        splinePairs(position, whole, pieces, intervals, out);
        for (int i = whole; i < rows; i++) {
            double s = (Math.abs(position[i]) - Math.abs(position[i] - intervals) + intervals) * 0.5;
            double t = s - 0.5;
            double sum = Math.fma(Math.fma(Math.fma(pieces[3], t, pieces[2]), t, pieces[1]), t, pieces[0]);
            for (int j = 1; j < intervals; j++) {
                s -= 1;
                double twice = s + Math.abs(s);
                sum = Math.fma(twice * twice, twice * (0.125 * pieces[4 * intervals + j]), sum);
            }
            out[i] = sum;
        }
    }

    private static void splinePairs(double[] position, int rows, double[] pieces, int intervals, double[] out) {
        if (rows == 0) {
            return;
        }
        DoubleVector end = DoubleVector.broadcast(DOUBLES, (double) intervals);
        DoubleVector half = DoubleVector.broadcast(DOUBLES, 0.5);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector c0 = DoubleVector.broadcast(DOUBLES, pieces[0]);
        DoubleVector c1 = DoubleVector.broadcast(DOUBLES, pieces[1]);
        DoubleVector c2 = DoubleVector.broadcast(DOUBLES, pieces[2]);
        DoubleVector c3 = DoubleVector.broadcast(DOUBLES, pieces[3]);
        for (int i = 0; i < rows; i += 2 * WIDTH) {
            DoubleVector s0 = DoubleVector.fromArray(DOUBLES, position, i);
            DoubleVector s1 = DoubleVector.fromArray(DOUBLES, position, i + WIDTH);
            s0 = s0.abs().sub(s0.sub(end).abs()).add(end).mul(half);
            s1 = s1.abs().sub(s1.sub(end).abs()).add(end).mul(half);
            DoubleVector t0 = s0.sub(half);
            DoubleVector t1 = s1.sub(half);
            DoubleVector sum0 = c3.fma(t0, c2).fma(t0, c1).fma(t0, c0);
            DoubleVector sum1 = c3.fma(t1, c2).fma(t1, c1).fma(t1, c0);
            for (int j = 1; j < intervals; j++) {
                DoubleVector jump = DoubleVector.broadcast(DOUBLES, 0.125 * pieces[4 * intervals + j]);
                s0 = EXACT.cast(s0).sub(one);
                s1 = EXACT.cast(s1).sub(one);
                DoubleVector twice0 = s0.add(s0.abs());
                DoubleVector twice1 = s1.add(s1.abs());
                sum0 = twice0.mul(twice0).fma(twice0.mul(jump), sum0);
                sum1 = twice1.mul(twice1).fma(twice1.mul(jump), sum1);
            }
            EXACT.cast(sum0).intoArray(out, i);
            EXACT.cast(sum1).intoArray(out, i + WIDTH);
        }
    }

    static void moments(
            double[] position,
            double[] weight,
            double[] response,
            int rows,
            int intervals,
            double[] moments,
            double[] lanes) {
        if (WIDTH == 4 && intervals > MAX_MASKED_INTERVALS && SLOTS * intervals <= Kernels.LANE_SCRATCH) {
            Arrays.fill(lanes, 0, SLOTS * intervals, 0);
            addToSlots(position, weight, response, rows, intervals, lanes);
            for (int j = 0; j < intervals; j++) {
                System.arraycopy(lanes, SLOTS * j, moments, MOMENTS * j, 7);
                System.arraycopy(lanes, SLOTS * j + 8, moments, MOMENTS * j + 7, 4);
            }
            return;
        }
        Arrays.fill(moments, 0, MOMENTS * intervals, 0);
        int whole = rows < MIN_MASKED_ROWS || intervals > MAX_MASKED_INTERVALS ? 0 : Lanes.whole(rows);
        for (int j = 0; whole > 0 && j < intervals; j++) {
            intervalMoments(position, weight, response, whole, j, intervals, lanes);
            for (int k = 0; k < MOMENTS; k++) {
                moments[MOMENTS * j + k] = Lanes.sum(lanes, k);
            }
        }
        ScalarKernels.addMoments(position, weight, response, whole, rows, intervals, moments);
    }

    /** Adds each row's moments to its interval's slots, as three vectors. */
    private static void addToSlots(
            double[] position, double[] weight, double[] response, int rows, int intervals, double[] slots) {
        if (rows == 0) {
            return;
        }
        DoubleVector unit0 = DoubleVector.fromArray(DOUBLES, UNIT_VECTORS, 0);
        DoubleVector unit1 = DoubleVector.fromArray(DOUBLES, UNIT_VECTORS, 4);
        DoubleVector unit2 = DoubleVector.fromArray(DOUBLES, UNIT_VECTORS, 8);
        DoubleVector unit3 = DoubleVector.fromArray(DOUBLES, UNIT_VECTORS, 12);
        double last = intervals - 0.5 - 2 * TIE_BREAK;
        for (int i = 0; i < rows; i++) {
            double s = ScalarKernels.clamp(position[i] - 0.5, -0.5, last);
            // Quicker than a cast to int and back.
            double rounded = s + TIE_BREAK + Lanes.ROUNDER;
            int at = SLOTS * (int) Double.doubleToRawLongBits(rounded);
            double t = s - (rounded - Lanes.ROUNDER);
            DoubleVector ts = DoubleVector.broadcast(DOUBLES, t);
            DoubleVector powers = unit3.fma(ts, unit2).fma(ts, unit1).fma(ts, unit0);
            DoubleVector w = DoubleVector.broadcast(DOUBLES, weight[i]);
            DoubleVector wt4 = DoubleVector.broadcast(DOUBLES, weight[i] * (t * t) * (t * t));
            DoubleVector r = DoubleVector.broadcast(DOUBLES, response[i]);
            powers.fma(w, DoubleVector.fromArray(DOUBLES, slots, at)).intoArray(slots, at);
            powers.fma(wt4, DoubleVector.fromArray(DOUBLES, slots, at + 4)).intoArray(slots, at + 4);
            powers.fma(r, DoubleVector.fromArray(DOUBLES, slots, at + 8)).intoArray(slots, at + 8);
        }
    }

    private static void intervalMoments(
            double[] position,
            double[] weight,
            double[] response,
            int rows,
            int interval,
            int intervals,
            double[] lanes) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector low = DoubleVector.broadcast(DOUBLES, interval == 0 ? Double.NEGATIVE_INFINITY : interval);
        DoubleVector high =
                DoubleVector.broadcast(DOUBLES, interval == intervals - 1 ? Double.POSITIVE_INFINITY : interval + 1);
        DoubleVector left = DoubleVector.broadcast(DOUBLES, (double) interval);
        DoubleVector right = DoubleVector.broadcast(DOUBLES, interval + 1.0);
        DoubleVector w0 = zero;
        DoubleVector w1 = zero;
        DoubleVector w2 = zero;
        DoubleVector w3 = zero;
        DoubleVector w4 = zero;
        DoubleVector w5 = zero;
        DoubleVector w6 = zero;
        DoubleVector r0 = zero;
        DoubleVector r1 = zero;
        DoubleVector r2 = zero;
        DoubleVector r3 = zero;
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector s = DoubleVector.fromArray(DOUBLES, position, i);
            // All ones where the two signs differ. On JDK 17 a VectorMask costs several times as much.
            LongVector inside = s.sub(low)
                    .reinterpretAsLongs()
                    .lanewise(VectorOperators.XOR, s.sub(high).reinterpretAsLongs())
                    .lanewise(VectorOperators.ASHR, Long.SIZE - 1);
            DoubleVector w = inside.and(
                            DoubleVector.fromArray(DOUBLES, weight, i).reinterpretAsLongs())
                    .reinterpretAsDoubles();
            DoubleVector r = inside.and(
                            DoubleVector.fromArray(DOUBLES, response, i).reinterpretAsLongs())
                    .reinterpretAsDoubles();
            DoubleVector t = s.sub(left).abs().sub(s.sub(right).abs()).mul(0.5);
            DoubleVector t2 = t.mul(t);
            DoubleVector t3 = t2.mul(t);
            DoubleVector wt3 = w.mul(t3);
            w0 = w.add(w0);
            w1 = w.fma(t, w1);
            w2 = w.fma(t2, w2);
            w3 = wt3.add(w3);
            w4 = wt3.fma(t, w4);
            w5 = wt3.fma(t2, w5);
            w6 = wt3.fma(t3, w6);
            r0 = r.add(r0);
            r1 = r.fma(t, r1);
            r2 = r.fma(t2, r2);
            r3 = r.fma(t3, r3);
        }
        EXACT.cast(w0).intoArray(lanes, 0);
        EXACT.cast(w1).intoArray(lanes, WIDTH);
        EXACT.cast(w2).intoArray(lanes, 2 * WIDTH);
        EXACT.cast(w3).intoArray(lanes, 3 * WIDTH);
        EXACT.cast(w4).intoArray(lanes, 4 * WIDTH);
        EXACT.cast(w5).intoArray(lanes, 5 * WIDTH);
        EXACT.cast(w6).intoArray(lanes, 6 * WIDTH);
        EXACT.cast(r0).intoArray(lanes, 7 * WIDTH);
        EXACT.cast(r1).intoArray(lanes, 8 * WIDTH);
        EXACT.cast(r2).intoArray(lanes, 9 * WIDTH);
        EXACT.cast(r3).intoArray(lanes, 10 * WIDTH);
    }
}
