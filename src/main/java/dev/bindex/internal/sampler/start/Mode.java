package dev.bindex.internal.sampler.start;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.state.Parameters;

/**
 * A mode of the penalised likelihood.
 *
 * @param directionCovariance the inverse information of beta there, p by p
 */
@SuppressWarnings("ArrayRecordComponent") // Made for this record and never changed.
public record Mode(Parameters point, double logDensity, double[] directionCovariance) {
    /** Whether a direction is as close to the mode's as a typical draw around it would be. */
    boolean covers(double[] beta) {
        double spread = 0;
        for (int j = 0; j < beta.length; j++) {
            spread += directionCovariance[j * beta.length + j];
        }
        double cosine = SmallVectors.dot(point.leading().beta, beta);
        return 1 - cosine * cosine <= spread;
    }

    /** About the log of how many times the sphere is larger than this mode, in all its dimensions: its Occam factor. */
    public double logNarrowness() {
        int p = point.leading().beta.length;
        double sum = 0;
        for (int j = 0; j < p; j++) {
            sum -= 0.5 * Math.log(p * directionCovariance[j * p + j]);
        }
        return p == 1 ? 0 : Math.max(0, sum);
    }
}
