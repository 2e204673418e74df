package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.checks.ModelChecks;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.model.Method;

/**
 * What a fit can say about who benefits more. The limits were set by simulation, so that few trials with a constant
 * effect pass them.
 *
 * @param shown whether the data show that the effect varies
 * @param directionDetermined whether, besides, the draws agree on the index; always true with one index covariate
 */
public record Heterogeneity(boolean shown, boolean directionDetermined) {
    /** The spread's posterior mean over its sd. It cannot be negative, so even a constant effect gives about 2. */
    private static final double EXACT_CLEARANCE = 3.25;

    /** Unchecked, the posterior must make its case even if it understates its variances this many times. */
    private static final double UNCHECKED_INFLATION = 6;

    /** The patients' own test decides whether the effect varies, and their sandwich variance widens the posterior. */
    static Heterogeneity of(DrawSample sample, Scaling scaling, ModelChecks checks) {
        boolean shown = checks.wereRun() ? checks.effectVaries() : clearance(sample) > Math.sqrt(UNCHECKED_INFLATION);
        double inflation = Math.max(1, checks.sandwichRatio());
        int p = sample.layout().indexCount();
        // A flat posterior has an agreement near 1 / p; ask for half the way from there to 1.
        return new Heterogeneity(
                shown,
                p == 1
                        || (shown
                                && clearance(sample) > 1
                                && inflation * (1 - agreement(sample, scaling)) < (1 - 1.0 / p) / 2));
    }

    /** Above 1 if the posterior spread of the effect stands clear of zero. This trusts the whole model. */
    static double clearance(DrawSample sample) {
        DrawLayout layout = sample.layout();
        double[] spread = sample.column(layout.effectSd().start());
        // The paper method does not shrink the curve, so each free coefficient adds noise to the spread.
        double needed = layout.method() == Method.PAPER
                ? 2 * Math.sqrt(layout.indexCount() + layout.basis() - 2.0)
                : EXACT_CLEARANCE;
        return Moments.mean(spread) / Math.sqrt(Moments.variance(spread)) / needed;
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
