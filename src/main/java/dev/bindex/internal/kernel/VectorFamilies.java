package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import jdk.incubator.vector.DoubleVector;

/** The likelihood passes. Each takes whole vectors and leaves the tail to {@link ScalarKernels}. */
final class VectorFamilies {
    private VectorFamilies() {}

    /**
     * On entry {@code weight} holds exp(-|eta|). Each lane multiplies its factors 1 + exp(-|eta|) and takes one log;
     * a chunk gives a lane at most 1,024 of them, and starting at 1/4 keeps their product finite.
     */
    static double binomial(double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
        DoubleVector zero = DoubleVector.zero(DOUBLES);
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector minusHalf = DoubleVector.broadcast(DOUBLES, -0.5);
        DoubleVector sum = zero;
        DoubleVector product = DoubleVector.broadcast(DOUBLES, 0.25);
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector linear = DoubleVector.fromArray(DOUBLES, eta, i);
            DoubleVector outcome = DoubleVector.fromArray(DOUBLES, y, i);
            DoubleVector odds = DoubleVector.fromArray(DOUBLES, weight, i);
            DoubleVector factor = odds.add(one);
            DoubleVector larger = one.div(factor);
            DoubleVector smaller = odds.mul(larger);
            sum = EXACT.cast(sum)
                    .add(outcome.add(minusHalf).fma(linear, linear.abs().mul(minusHalf)));
            product = EXACT.cast(product).mul(factor);
            outcome.sub(larger.blend(smaller, linear.lt(zero))).intoArray(residual, i);
            smaller.mul(larger).intoArray(weight, i);
        }
        EXACT.cast(sum).intoArray(lanes, 0);
        EXACT.cast(product).intoArray(lanes, WIDTH);
        double total = Lanes.sum(lanes, 0) - WIDTH * Math.log(4);
        for (int lane = 0; lane < WIDTH; lane++) {
            total -= Math.log(lanes[WIDTH + lane]);
        }
        return total;
    }

    static double poisson(double[] y, double[] eta, int rows, double[] residual, double[] mean, double[] lanes) {
        DoubleVector sum = DoubleVector.zero(DOUBLES);
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector outcome = DoubleVector.fromArray(DOUBLES, y, i);
            DoubleVector expected = DoubleVector.fromArray(DOUBLES, mean, i);
            sum = EXACT.cast(sum)
                    .add(outcome.mul(DoubleVector.fromArray(DOUBLES, eta, i)).sub(expected));
            outcome.sub(expected).intoArray(residual, i);
        }
        EXACT.cast(sum).intoArray(lanes, 0);
        return Lanes.sum(lanes, 0);
    }

    static double gaussian(double[] y, double[] eta, int rows, double[] residual, double[] weight, double[] lanes) {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        DoubleVector squares = DoubleVector.zero(DOUBLES);
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector error = DoubleVector.fromArray(DOUBLES, y, i).sub(DoubleVector.fromArray(DOUBLES, eta, i));
            squares = error.fma(error, squares);
            error.intoArray(residual, i);
            one.intoArray(weight, i);
        }
        EXACT.cast(squares).intoArray(lanes, 0);
        return -0.5 * Lanes.sum(lanes, 0);
    }

    static void workingResponse(
            double[] c,
            double[] f,
            double[] weight,
            double[] residual,
            int rows,
            double[] curveWeight,
            double[] curveResponse) {
        for (int i = 0; i < rows; i += WIDTH) {
            DoubleVector arm = DoubleVector.fromArray(DOUBLES, c, i);
            DoubleVector w = arm.mul(arm).mul(DoubleVector.fromArray(DOUBLES, weight, i));
            w.fma(DoubleVector.fromArray(DOUBLES, f, i), arm.mul(DoubleVector.fromArray(DOUBLES, residual, i)))
                    .intoArray(curveResponse, i);
            w.intoArray(curveWeight, i);
        }
    }
}
