package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.model.Method;

/**
 * What the draws can say about who benefits more. The limits were set by simulation, so that few trials with a
 * constant effect pass them.
 *
 * @param shown whether the spread of the effect stands clear of zero
 * @param directionDetermined whether, besides, the draws agree on the index; always true with one index covariate
 */
public record Heterogeneity(boolean shown, boolean directionDetermined) {
    /** The spread's posterior mean over its sd. It cannot be negative, so even a constant effect gives about 2. */
    private static final double EXACT_CLEARANCE = 3.25;

    /** {@code dispersion} is how many times the posterior understates its variances: 1, or more for some counts. */
    static Heterogeneity of(DrawSample sample, Scaling scaling, double dispersion) {
        DrawLayout layout = sample.layout();
        int p = layout.indexCount();
        double[] spread = sample.column(layout.effectSd().start());
        // The paper method does not shrink the curve, so each free coefficient adds noise to the spread.
        double clearance = layout.method() == Method.PAPER ? 2 * Math.sqrt(p + layout.basis() - 2.0) : EXACT_CLEARANCE;
        boolean shown = Moments.mean(spread) > clearance * Math.sqrt(dispersion * Moments.variance(spread));
        // A flat posterior has an agreement near 1 / p; ask for half the way from there to 1.
        return new Heterogeneity(shown, p == 1 || (shown && agreement(sample, scaling) > (1 + 1.0 / p) / 2));
    }

    /** The mean squared correlation, over the trial's patients, of each draw's index with that of the mean beta. */
    private static double agreement(DrawSample sample, Scaling scaling) {
        int p = sample.layout().indexCount();
        double[] mean = sample.means(0, p);
        double[] covariances = new double[p];
        SmallVectors.multiply(scaling.indexCorrelation(), mean, covariances);
        SmallVectors.scale(1 / scaling.indexSd(mean, 0), covariances);
        double sum = 0;
        for (int draw = 0; draw < sample.size(); draw++) {
            double[] values = sample.draw(draw);
            double correlation = SmallVectors.dot(covariances, values) / scaling.indexSd(values, 0);
            sum += correlation * correlation;
        }
        return sum / sample.size();
    }
}
