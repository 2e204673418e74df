package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/**
 * The kernels on log(1 + factor * value). They split a number into its exponent and mantissa by hand, since the JDK's
 * lane-wise LOG may round differently once it is compiled.
 */
final class VectorLogs {
    private static final int MANTISSA_BITS = 52;
    private static final long MANTISSA = (1L << MANTISSA_BITS) - 1;
    private static final long ONE = Double.doubleToLongBits(1);
    private static final long ROOT_HALF = Double.doubleToLongBits(Math.sqrt(0.5));
    private static final double LN2 = 0x1.62e42fefa39efp-1;

    /** An exponent's bits, set into the mantissa of 2^52, make a double that is greater than it by {@link #BIAS}. */
    private static final long INTEGER_CARRIER = Double.doubleToLongBits(0x1p52);

    private static final double BIAS = 0x1p52 + Double.MAX_EXPONENT;

    /** So many mantissas below 2 in each lane cannot overflow. */
    private static final int ROWS_PER_PRODUCT = 1000 * WIDTH;

    private VectorLogs() {}

    static void log1p(double[] values, int rows, double factor, double[] out) {
        int whole = Lanes.whole(rows);
        wholeLogs(values, whole, factor, out);
        ScalarLogs.log1p(values, whole, rows, factor, out);
    }

    /** With the mantissa m within a factor of root 2 of 1, log m is 2 atanh((m - 1) / (m + 1)), taken to degree 19. */
    private static void wholeLogs(double[] values, int rows, double factor, double[] out) {
        if (rows == 0) {
            return;
        }
        DoubleVector scale = DoubleVector.broadcast(DOUBLES, factor);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector bias = DoubleVector.broadcast(DOUBLES, BIAS);
        DoubleVector ln2 = DoubleVector.broadcast(DOUBLES, LN2);
        DoubleVector c1 = DoubleVector.broadcast(DOUBLES, 2.0);
        DoubleVector c3 = DoubleVector.broadcast(DOUBLES, 2.0 / 3);
        DoubleVector c5 = DoubleVector.broadcast(DOUBLES, 2.0 / 5);
        DoubleVector c7 = DoubleVector.broadcast(DOUBLES, 2.0 / 7);
        DoubleVector c9 = DoubleVector.broadcast(DOUBLES, 2.0 / 9);
        DoubleVector c11 = DoubleVector.broadcast(DOUBLES, 2.0 / 11);
        DoubleVector c13 = DoubleVector.broadcast(DOUBLES, 2.0 / 13);
        DoubleVector c15 = DoubleVector.broadcast(DOUBLES, 2.0 / 15);
        DoubleVector c17 = DoubleVector.broadcast(DOUBLES, 2.0 / 17);
        DoubleVector c19 = DoubleVector.broadcast(DOUBLES, 2.0 / 19);
        for (int i = 0; i < rows; i += WIDTH) {
            LongVector bits = DoubleVector.fromArray(DOUBLES, values, i)
                    .fma(scale, one)
                    .reinterpretAsLongs()
                    .add(ONE - ROOT_HALF);
            DoubleVector exponent = bits.lanewise(VectorOperators.LSHR, MANTISSA_BITS)
                    .or(INTEGER_CARRIER)
                    .reinterpretAsDoubles()
                    .sub(bias);
            DoubleVector mantissa = bits.and(MANTISSA).add(ROOT_HALF).reinterpretAsDoubles();
            DoubleVector s = mantissa.sub(one).div(mantissa.add(one));
            DoubleVector s2 = s.mul(s);
            DoubleVector s4 = s2.mul(s2);
            DoubleVector even = c17.fma(s4, c13).fma(s4, c9).fma(s4, c5).fma(s4, c1);
            DoubleVector odd = c19.fma(s4, c15).fma(s4, c11).fma(s4, c7).fma(s4, c3);
            odd.fma(s2, even).fma(s, exponent.mul(ln2)).intoArray(out, i);
        }
    }

    /** Adds the exponents and multiplies the mantissas, so that one logarithm serves thousands of rows. */
    static double sumLog1p(double[] values, int from, int to, double factor, double[] lanes) {
        int end = from + Lanes.whole(to - from);
        double sum = ScalarLogs.sumLog1p(values, end, to, factor);
        int start = from;
        do {
            int rows = Math.min(ROWS_PER_PRODUCT, end - start);
            sum += wholeLogSum(values, start, rows, factor, lanes);
            start += rows;
        } while (start < end);
        return sum;
    }

    private static double wholeLogSum(double[] values, int from, int rows, double factor, double[] lanes) {
        if (rows == 0) {
            return 0;
        }
        DoubleVector scale = DoubleVector.broadcast(DOUBLES, factor);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector bias = DoubleVector.broadcast(DOUBLES, BIAS);
        DoubleVector exponents = DoubleVector.zero(DOUBLES);
        DoubleVector mantissas = one;
        for (int i = 0; i < rows; i += WIDTH) {
            LongVector bits = DoubleVector.fromArray(DOUBLES, values, from + i)
                    .fma(scale, one)
                    .reinterpretAsLongs();
            exponents = EXACT.cast(exponents)
                    .add(bits.lanewise(VectorOperators.LSHR, MANTISSA_BITS)
                            .or(INTEGER_CARRIER)
                            .reinterpretAsDoubles()
                            .sub(bias));
            mantissas = EXACT.cast(mantissas).mul(bits.and(MANTISSA).or(ONE).reinterpretAsDoubles());
        }
        EXACT.cast(exponents).intoArray(lanes, 0);
        EXACT.cast(mantissas).intoArray(lanes, WIDTH);
        return logOfLanes(lanes);
    }

    private static double logOfLanes(double[] lanes) {
        double exponent = Lanes.sum(lanes, 0);
        double product = 1;
        for (int lane = WIDTH; lane < 2 * WIDTH; lane++) {
            exponent += Math.getExponent(lanes[lane]);
            product *= Double.longBitsToDouble((Double.doubleToRawLongBits(lanes[lane]) & MANTISSA) | ONE);
        }
        return exponent * LN2 + Math.log(product);
    }

    static double sumInverse1p(double[] values, int from, int to, double factor, double[] lanes) {
        int whole = Lanes.whole(to - from);
        return wholeInverseSum(values, from, whole, factor, lanes)
                + ScalarLogs.sumInverse1p(values, from + whole, to, factor);
    }

    private static double wholeInverseSum(double[] values, int from, int rows, double factor, double[] lanes) {
        if (rows == 0) {
            return 0;
        }
        DoubleVector scale = DoubleVector.broadcast(DOUBLES, factor);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        for (int i = 0; i < rows; i += WIDTH) {
            sum = EXACT.cast(sum)
                    .add(one.div(
                            DoubleVector.fromArray(DOUBLES, values, from + i).fma(scale, one)));
        }
        EXACT.cast(sum).intoArray(lanes, 0);
        return Lanes.sum(lanes, 0);
    }
}
