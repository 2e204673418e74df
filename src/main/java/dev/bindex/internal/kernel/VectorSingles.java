package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_ROUNDER;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;
import static dev.bindex.internal.kernel.Lanes.INT;
import static dev.bindex.internal.kernel.Lanes.INTS;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;

/**
 * Element-wise passes in single precision, over whole blocks. They clamp through the floats' bits, whose order is that of
 * their sizes, because Java's min and max take several instructions to honour NaN.
 */
public final class VectorSingles {
    /** Far past any row's linear predictor that matters, and it leaves room to multiply by a cut point's odds or an exposure. */
    public static final float EXP_LIMIT = 60;

    private static final int MANTISSA_BITS = 23;
    private static final int SIGN = Integer.MIN_VALUE;
    private static final int ONE = Float.floatToIntBits(1);
    private static final int ROOT_HALF = Float.floatToIntBits((float) Math.sqrt(0.5));
    private static final double LN2 = 0x1.62e42fefa39efp-1;

    private VectorSingles() {}

    /** out = a b + addend. May run in place. */
    public static void multiplyAdd(float[] a, float[] b, float[] addend, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            FLOAT.cast(FloatVector.fromArray(FLOATS, a, i))
                    .fma(FloatVector.fromArray(FLOATS, b, i), FloatVector.fromArray(FLOATS, addend, i))
                    .intoArray(out, i);
        }
    }

    /**
     * out = exp(values), or exp(-values) where {@code reversed} is 1 and not 0. It saturates at {@link #EXP_LIMIT}. With x = k ln 2 + r, exp(r) is its
     * Taylor series to degree 7, and k goes into the exponent's bits.
     */
    public static void exp(float[] values, float[] reversed, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        IntVector size = IntVector.broadcast(INTS, ~SIGN);
        IntVector sign = IntVector.broadcast(INTS, SIGN);
        IntVector limit = IntVector.broadcast(INTS, Float.floatToRawIntBits(EXP_LIMIT));
        FloatVector log2e = FloatVector.broadcast(FLOATS, (float) (1 / LN2));
        FloatVector rounder = FloatVector.broadcast(FLOATS, FLOAT_ROUNDER);
        FloatVector ln2High = FloatVector.broadcast(FLOATS, (float) -LN2);
        FloatVector ln2Low = FloatVector.broadcast(FLOATS, (float) ((float) LN2 - LN2));
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector minusTwo = FloatVector.broadcast(FLOATS, -2f);
        FloatVector c2 = FloatVector.broadcast(FLOATS, 1f / 2);
        FloatVector c3 = FloatVector.broadcast(FLOATS, 1f / 6);
        FloatVector c4 = FloatVector.broadcast(FLOATS, 1f / 24);
        FloatVector c5 = FloatVector.broadcast(FLOATS, 1f / 120);
        FloatVector c6 = FloatVector.broadcast(FLOATS, 1f / 720);
        FloatVector c7 = FloatVector.broadcast(FLOATS, 1f / 5040);
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            FloatVector signed = FLOAT.cast(FloatVector.fromArray(FLOATS, reversed, i))
                    .fma(minusTwo, one)
                    .mul(FloatVector.fromArray(FLOATS, values, i));
            IntVector bits = INT.cast(signed.reinterpretAsInts());
            FloatVector x =
                    FLOAT.cast(bits.and(size).min(limit).or(bits.and(sign)).reinterpretAsFloats());
            FloatVector rounded = x.fma(log2e, rounder);
            FloatVector k = rounded.sub(rounder);
            FloatVector r = k.fma(ln2Low, k.fma(ln2High, x));
            FloatVector series = r.fma(c7, c6)
                    .fma(r, c5)
                    .fma(r, c4)
                    .fma(r, c3)
                    .fma(r, c2)
                    .fma(r, one)
                    .fma(r, one);
            IntVector exponent = INT.cast(rounded.reinterpretAsInts()).lanewise(LSHL, MANTISSA_BITS);
            FLOAT.cast(INT.cast(series.reinterpretAsInts()).add(exponent).reinterpretAsFloats())
                    .intoArray(out, i);
        }
    }

    /**
     * out = log(1 + factor * values), where no product is negative, with a small relative error. It writes 1 + x as 2^k (1 + f),
     * finding f without rounding 1 + x, and takes log(1 + f) as 2 atanh(f / (2 + f)) to degree 9. May run in place.
     */
    public static void log1p(float[] values, float factor, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        FloatVector scale = FloatVector.broadcast(FLOATS, factor);
        IntVector rootHalf = IntVector.broadcast(INTS, ROOT_HALF);
        IntVector exponentBits = IntVector.broadcast(INTS, -1 << MANTISSA_BITS);
        IntVector oneBits = INT.cast(IntVector.broadcast(INTS, ONE));
        FloatVector ln2 = FloatVector.broadcast(FLOATS, (float) (LN2 / (1 << MANTISSA_BITS)));
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector two = FloatVector.broadcast(FLOATS, 2f);
        FloatVector c3 = FloatVector.broadcast(FLOATS, 2f / 3);
        FloatVector c5 = FloatVector.broadcast(FLOATS, 2f / 5);
        FloatVector c7 = FloatVector.broadcast(FLOATS, 2f / 7);
        FloatVector c9 = FloatVector.broadcast(FLOATS, 2f / 9);
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            FloatVector x = FLOAT.cast(FloatVector.fromArray(FLOATS, values, i)).mul(scale);
            IntVector exponent =
                    INT.cast(x.add(one).reinterpretAsInts()).sub(rootHalf).and(exponentBits);
            FloatVector shrink = FLOAT.cast(oneBits.sub(exponent).reinterpretAsFloats());
            FloatVector f = x.fma(shrink, shrink.sub(one));
            FloatVector s = f.div(f.add(two));
            FloatVector s2 = s.mul(s);
            FloatVector rest =
                    s2.fma(c9, c7).fma(s2, c5).fma(s2, c3).fma(s2, two).mul(s);
            FLOAT.cast(exponent.convertShape(I2F, FLOATS, 0)).fma(ln2, rest).intoArray(out, i);
        }
    }

    /** The sum of log(1 + values) over a strip. It adds the exponents and multiplies the mantissas, and takes one logarithm. */
    static double sumLog1p(float[] values, int rows, float[] lanes) {
        if (rows == 0) {
            return 0;
        }
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        IntVector rootHalf = IntVector.broadcast(INTS, ROOT_HALF);
        IntVector exponents = IntVector.zero(INTS);
        FloatVector mantissas = one;
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            IntVector bits = INT.cast(FLOAT.cast(FloatVector.fromArray(FLOATS, values, i))
                    .add(one)
                    .reinterpretAsInts());
            IntVector exponent = bits.sub(rootHalf).lanewise(ASHR, MANTISSA_BITS);
            exponents = exponent.add(exponents);
            mantissas = FLOAT.cast(
                            bits.sub(exponent.lanewise(LSHL, MANTISSA_BITS)).reinterpretAsFloats())
                    .mul(mantissas);
        }
        FLOAT.cast(INT.cast(exponents).convertShape(I2F, FLOATS, 0)).intoArray(lanes, 0);
        FLOAT.cast(mantissas).intoArray(lanes, FLOAT_WIDTH);
        // Mantissas lie within a factor of root 2 of 1, so a strip's product is a finite double, and a lane's a finite
        // float.
        double even = 1;
        double odd = 1;
        for (int lane = FLOAT_WIDTH; lane < 2 * FLOAT_WIDTH; lane += 2) {
            even *= lanes[lane];
            odd *= lanes[lane + 1];
        }
        return LN2 * Lanes.sum(lanes, 0) + Math.log(even * odd);
    }

    /** One pass of a {@link SingleCurve}, which is flat beyond the reach: out = base + its terms from {@code at} on. */
    static void curve(
            float[] position,
            float shift,
            float reach,
            float knot,
            float[] terms,
            int at,
            float[] base,
            int rows,
            float[] out) {
        if (rows == 0) {
            return;
        }
        FloatVector added = FloatVector.broadcast(FLOATS, shift);
        FloatVector zero = FloatVector.zero(FLOATS);
        FloatVector minusOne = FloatVector.broadcast(FLOATS, -1f);
        FloatVector one = FLOAT.cast(FloatVector.broadcast(FLOATS, 1f));
        FloatVector limit = FloatVector.broadcast(FLOATS, reach);
        FloatVector first = FloatVector.broadcast(FLOATS, knot);
        FloatVector c0 = FloatVector.broadcast(FLOATS, terms[at]);
        FloatVector c1 = FloatVector.broadcast(FLOATS, terms[at + 1]);
        FloatVector c2 = FloatVector.broadcast(FLOATS, terms[at + 2]);
        FloatVector c3 = FloatVector.broadcast(FLOATS, terms[at + 3]);
        FloatVector even0 = FloatVector.broadcast(FLOATS, terms[at + 4]);
        FloatVector odd0 = FloatVector.broadcast(FLOATS, terms[at + 5]);
        FloatVector even1 = FloatVector.broadcast(FLOATS, terms[at + 6]);
        FloatVector odd1 = FloatVector.broadcast(FLOATS, terms[at + 7]);
        FloatVector even2 = FloatVector.broadcast(FLOATS, terms[at + 8]);
        FloatVector odd2 = FloatVector.broadcast(FLOATS, terms[at + 9]);
        FloatVector even3 = FloatVector.broadcast(FLOATS, terms[at + 10]);
        FloatVector odd3 = FloatVector.broadcast(FLOATS, terms[at + 11]);
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            FloatVector shifted =
                    FLOAT.cast(FloatVector.fromArray(FLOATS, position, i)).add(added);
            FloatVector side = one.blend(minusOne, shifted.lt(zero));
            FloatVector distance = shifted.abs();
            distance = distance.blend(limit, limit.lt(distance));
            FloatVector t = distance.mul(side);
            FloatVector sum = t.fma(c3, c2).fma(t, c1).fma(t, c0);
            distance = distance.sub(first);
            FloatVector twice = distance.add(distance.abs());
            sum = twice.mul(twice).fma(side.fma(odd0, even0).mul(twice), sum);
            distance = distance.sub(one);
            twice = distance.add(distance.abs());
            sum = twice.mul(twice).fma(side.fma(odd1, even1).mul(twice), sum);
            distance = distance.sub(one);
            twice = distance.add(distance.abs());
            sum = twice.mul(twice).fma(side.fma(odd2, even2).mul(twice), sum);
            distance = distance.sub(one);
            twice = distance.add(distance.abs());
            sum = twice.mul(twice).fma(side.fma(odd3, even3).mul(twice), sum);
            FLOAT.cast(sum.add(FloatVector.fromArray(FLOATS, base, i))).intoArray(out, i);
        }
    }
}
