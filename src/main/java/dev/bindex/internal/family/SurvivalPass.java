package dev.bindex.internal.family;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Lanes;
import jdk.incubator.vector.DoubleVector;

/** The Poisson pass on the status, with each patient's cumulative baseline hazard as the exposure. */
final class SurvivalPass {
    private final Kernels kernels;

    SurvivalPass(Kernels kernels) {
        this.kernels = kernels;
    }

    double run(
            double[] status,
            double[] eta,
            double[] exposure,
            int rows,
            double[] score,
            double[] weight,
            double[] lanes) {
        kernels.exp(eta, rows, weight);
        int whole = kernels.isVector() ? Lanes.whole(rows) : 0;
        double sum = kernels.isVector() ? VectorPass.finish(status, eta, exposure, whole, score, weight, lanes) : 0;
        for (int i = whole; i < rows; i++) {
            weight[i] *= exposure[i];
            score[i] = status[i] - weight[i];
            sum += status[i] * eta[i] - weight[i];
        }
        return sum;
    }

    /** Loaded only where the Vector API is. */
    private static final class VectorPass {
        /** On entry {@code weight} holds the hazard ratios. */
        static double finish(
                double[] status,
                double[] eta,
                double[] exposure,
                int rows,
                double[] score,
                double[] weight,
                double[] lanes) {
            if (rows == 0) {
                return 0;
            }
            DoubleVector sum = DoubleVector.zero(DOUBLES);
            for (int i = 0; i < rows; i += WIDTH) {
                DoubleVector event = DoubleVector.fromArray(DOUBLES, status, i);
                DoubleVector expected =
                        DoubleVector.fromArray(DOUBLES, weight, i).mul(DoubleVector.fromArray(DOUBLES, exposure, i));
                sum = EXACT.cast(sum)
                        .add(event.mul(DoubleVector.fromArray(DOUBLES, eta, i)).sub(expected));
                event.sub(expected).intoArray(score, i);
                expected.intoArray(weight, i);
            }
            EXACT.cast(sum).intoArray(lanes, 0);
            return Lanes.sum(lanes, 0);
        }
    }
}
