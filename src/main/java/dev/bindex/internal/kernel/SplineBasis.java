package dev.bindex.internal.kernel;

import java.util.Arrays;

/**
 * Cubic B-splines on evenly spaced knots over [-3, 3]. Kernels see an index u as a position, which counts knot
 * intervals from the left end. The design matrix is never formed.
 */
public final class SplineBasis {
    /** The index is clamped to plus or minus this. */
    public static final double REACH = 3;

    /** Diagonals of D'WD on and below the main one. Element (i, i - d) sits at {@code BAND * i + d}. */
    public static final int BAND = 4;

    /** The four splines that are live in an interval, as polynomials in t, from -1/2 to 1/2 across it. */
    private static final double[][] POLYNOMIALS = {
        {1.0 / 48, -1.0 / 8, 1.0 / 4, -1.0 / 6},
        {23.0 / 48, -5.0 / 8, -1.0 / 4, 1.0 / 2},
        {23.0 / 48, 5.0 / 8, -1.0 / 4, -1.0 / 2},
        {1.0 / 48, 1.0 / 8, 1.0 / 4, 1.0 / 6}
    };

    private final int size;

    public SplineBasis(int size) {
        this.size = size;
    }

    public int size() {
        return size;
    }

    public int intervals() {
        return size - 3;
    }

    /** Knot intervals for each unit of the index. */
    public double positionScale() {
        return intervals() / (2 * REACH);
    }

    /** The position of u = 0. */
    public double positionShift() {
        return intervals() / 2.0;
    }

    /** The index at which a spline peaks. With these as coefficients the curve is u itself. */
    public double centre(int spline) {
        return (spline - 1 - positionShift()) / positionScale();
    }

    /** Adds a multiple of each spline's value at a position to {@code sums}, from {@code offset} on. */
    public void addValues(double position, double factor, double[] sums, int offset) {
        double clamped = position < 0 ? 0 : position > intervals() ? intervals() : position;
        int interval = Math.min((int) clamped, intervals() - 1);
        double t = clamped - interval;
        double s = 1 - t;
        double first = factor * s * s * s * (1.0 / 6);
        double last = factor * t * t * t * (1.0 / 6);
        int at = offset + interval;
        sums[at] += first;
        sums[at + 1] += factor * (2.0 / 3 - t * t) + 3 * last;
        sums[at + 2] += factor * (2.0 / 3 - s * s) + 3 * first;
        sums[at + 3] += last;
    }

    public double[] newPieces() {
        return new double[5 * intervals()];
    }

    /** Writes each interval's cubic in t, then the jump in the cubic coefficient at each interval's left knot. */
    public void toPieces(double[] gamma, int offset, double[] pieces) {
        int intervals = intervals();
        for (int j = 0; j < intervals; j++) {
            for (int power = 0; power < 4; power++) {
                double sum = 0;
                for (int k = 0; k < 4; k++) {
                    sum += POLYNOMIALS[k][power] * gamma[offset + j + k];
                }
                pieces[4 * j + power] = sum;
            }
            pieces[4 * intervals + j] = j == 0 ? 0 : pieces[4 * j + 3] - pieces[4 * j - 1];
        }
    }

    /** Turns the moments of {@link Kernels#splineMoments} into banded D'WD and D'Wz. */
    public void toCrossProducts(double[] moments, double[] gram, double[] b) {
        Arrays.fill(gram, 0);
        Arrays.fill(b, 0);
        for (int j = 0; j < intervals(); j++) {
            addGram(moments, Kernels.MOMENTS * j, gram, BAND * j);
            int at = Kernels.MOMENTS * j + 7;
            double outerEven = moments[at] * (1.0 / 48) + moments[at + 2] * 0.25;
            double outerOdd = moments[at + 1] * 0.125 + moments[at + 3] * (1.0 / 6);
            double innerEven = moments[at] * (23.0 / 48) - moments[at + 2] * 0.25;
            double innerOdd = moments[at + 1] * 0.625 - moments[at + 3] * 0.5;
            b[j] += outerEven - outerOdd;
            b[j + 1] += innerEven - innerOdd;
            b[j + 2] += innerEven + innerOdd;
            b[j + 3] += outerEven + outerOdd;
        }
    }

    /** The products of POLYNOMIALS, written out. Mirror-image pairs share an even and an odd part. */
    private static void addGram(double[] moments, int from, double[] gram, int at) {
        double m0 = moments[from];
        double m1 = moments[from + 1];
        double m2 = moments[from + 2];
        double m3 = moments[from + 3];
        double m4 = moments[from + 4];
        double m5 = moments[from + 5];
        double m6 = moments[from + 6];
        double even33 = m0 * (1.0 / 2304) + m2 * (5.0 / 192) + m4 * (5.0 / 48) + m6 * (1.0 / 36);
        double odd33 = m1 * (1.0 / 192) + m3 * (5.0 / 72) + m5 * (1.0 / 12);
        double even22 = m0 * (529.0 / 2304) + m2 * (29.0 / 192) - m4 * (9.0 / 16) + m6 * 0.25;
        double odd22 = m1 * (115.0 / 192) - m3 * (19.0 / 24) + m5 * 0.25;
        double even32 = m0 * (23.0 / 2304) + m2 * (37.0 / 192) - m4 * (1.0 / 48) - m6 * (1.0 / 12);
        double odd32 = m1 * (7.0 / 96) + m3 * (7.0 / 36) - m5 * (1.0 / 6);
        double even31 = m0 * (23.0 / 2304) + m2 * (7.0 / 192) - m4 * (5.0 / 48) + m6 * (1.0 / 12);
        double odd31 = m1 * (3.0 / 64) - m3 * (7.0 / 72) + m5 * (1.0 / 12);
        gram[at] += even33 - odd33;
        gram[at + BAND] += even22 - odd22;
        gram[at + BAND + 1] += even32 - odd32;
        gram[at + 2 * BAND] += even22 + odd22;
        gram[at + 2 * BAND + 1] += m0 * (529.0 / 2304) - m2 * (121.0 / 192) + m4 * (11.0 / 16) - m6 * 0.25;
        gram[at + 2 * BAND + 2] += even31 - odd31;
        gram[at + 3 * BAND] += even33 + odd33;
        gram[at + 3 * BAND + 1] += even32 + odd32;
        gram[at + 3 * BAND + 2] += even31 + odd31;
        gram[at + 3 * BAND + 3] += m0 * (1.0 / 2304) - m2 * (1.0 / 192) + m4 * (1.0 / 48) - m6 * (1.0 / 36);
    }
}
