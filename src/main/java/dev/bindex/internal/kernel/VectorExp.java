package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.ROUNDER;
import static dev.bindex.internal.kernel.Lanes.WIDTH;
import static dev.bindex.internal.kernel.ScalarKernels.EXP_LIMIT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;

/**
 * exp from fused multiply-adds, since the JDK's lane-wise EXP may round differently once it is compiled. With
 * x = k ln 2 + r, exp(r) is its Taylor series to degree 12 and k goes into the exponent bits.
 */
public final class VectorExp {
    private static final double LOG2_E = 0x1.71547652b82fep0;
    private static final double LN2_HIGH = 0x1.62e42fefa39efp-1;
    private static final double LN2_LOW = 0x1.abc9e3b39803fp-56;
    private static final int MANTISSA_BITS = 52;
    private static final double[] TAYLOR = new double[13];

    static {
        double factorial = 1;
        for (int power = 0; power < TAYLOR.length; power++) {
            TAYLOR[power] = 1 / factorial;
            factorial *= power + 1;
        }
    }

    private VectorExp() {}

    /** out = exp(linear * x + absolute * |x|), which covers exp(x), exp(-x) and exp(-|x|) in one compiled loop. */
    public static void exp(double[] values, double linear, double absolute, int rows, double[] out) {
        int whole = Lanes.whole(rows);
        wholeVectors(values, linear, absolute, whole, out);
        for (int i = whole; i < rows; i++) {
            out[i] = oneLane(Math.fma(values[i], linear, Math.abs(values[i]) * absolute));
        }
    }

    private static void wholeVectors(double[] values, double linear, double absolute, int rows, double[] out) {
        if (rows == 0) {
            return;
        }
        DoubleVector slope = DoubleVector.broadcast(DOUBLES, linear);
        DoubleVector fold = DoubleVector.broadcast(DOUBLES, absolute);
        DoubleVector high = DoubleVector.broadcast(DOUBLES, EXP_LIMIT);
        DoubleVector low = DoubleVector.broadcast(DOUBLES, -EXP_LIMIT);
        DoubleVector log2e = DoubleVector.broadcast(DOUBLES, LOG2_E);
        DoubleVector rounder = DoubleVector.broadcast(DOUBLES, ROUNDER);
        DoubleVector ln2High = DoubleVector.broadcast(DOUBLES, -LN2_HIGH);
        DoubleVector ln2Low = DoubleVector.broadcast(DOUBLES, -LN2_LOW);
        DoubleVector c0 = DoubleVector.broadcast(DOUBLES, TAYLOR[0]);
        DoubleVector c2 = DoubleVector.broadcast(DOUBLES, TAYLOR[2]);
        DoubleVector c3 = DoubleVector.broadcast(DOUBLES, TAYLOR[3]);
        DoubleVector c4 = DoubleVector.broadcast(DOUBLES, TAYLOR[4]);
        DoubleVector c5 = DoubleVector.broadcast(DOUBLES, TAYLOR[5]);
        DoubleVector c6 = DoubleVector.broadcast(DOUBLES, TAYLOR[6]);
        DoubleVector c7 = DoubleVector.broadcast(DOUBLES, TAYLOR[7]);
        DoubleVector c8 = DoubleVector.broadcast(DOUBLES, TAYLOR[8]);
        DoubleVector c9 = DoubleVector.broadcast(DOUBLES, TAYLOR[9]);
        DoubleVector c10 = DoubleVector.broadcast(DOUBLES, TAYLOR[10]);
        DoubleVector c11 = DoubleVector.broadcast(DOUBLES, TAYLOR[11]);
        DoubleVector c12 = DoubleVector.broadcast(DOUBLES, TAYLOR[12]);
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector x = DoubleVector.fromArray(DOUBLES, values, i);
            x = x.fma(slope, x.abs().mul(fold));
            x = x.blend(low, x.lt(low)).blend(high, high.lt(x));
            DoubleVector rounded = x.fma(log2e, rounder);
            DoubleVector k = rounded.sub(rounder);
            DoubleVector r = k.fma(ln2Low, k.fma(ln2High, x));
            DoubleVector r2 = r.mul(r);
            DoubleVector even =
                    c12.fma(r2, c10).fma(r2, c8).fma(r2, c6).fma(r2, c4).fma(r2, c2);
            DoubleVector odd = c11.fma(r2, c9).fma(r2, c7).fma(r2, c5).fma(r2, c3);
            odd.fma(r, even)
                    .fma(r2, r)
                    .add(c0)
                    .reinterpretAsLongs()
                    .add(rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, MANTISSA_BITS))
                    .reinterpretAsDoubles()
                    .intoArray(out, i);
        }
    }

    /** The same operations in the same order, so that a value's result does not depend on its place in the array. */
    private static double oneLane(double value) {
        double x = ScalarKernels.clamp(value, -EXP_LIMIT, EXP_LIMIT);
        double rounded = Math.fma(x, LOG2_E, ROUNDER);
        double k = rounded - ROUNDER;
        double r = Math.fma(k, -LN2_LOW, Math.fma(k, -LN2_HIGH, x));
        double r2 = r * r;
        double series = Math.fma(Math.fma(everyOtherTerm(11, r2), r, everyOtherTerm(12, r2)), r2, r) + 1;
        return Double.longBitsToDouble(
                Double.doubleToRawLongBits(series) + (Double.doubleToRawLongBits(rounded) << MANTISSA_BITS));
    }

    private static double everyOtherTerm(int highest, double r2) {
        double sum = TAYLOR[highest];
        for (int power = highest - 2; power >= 2; power -= 2) {
            sum = Math.fma(sum, r2, TAYLOR[power]);
        }
        return sum;
    }
}
