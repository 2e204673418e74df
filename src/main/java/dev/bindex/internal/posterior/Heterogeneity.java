package dev.bindex.internal.posterior;

import dev.bindex.internal.design.Scaling;

/** Whether the draws agree on who benefits more. */
public record Heterogeneity(boolean shown, boolean directionDetermined) {
    public static Heterogeneity of(DrawSample sample, Scaling scaling) {
        double[] spread = sample.column(sample.layout().effectSd());
        boolean shown = Moments.mean(spread) > 3 * Math.sqrt(Moments.variance(spread));
        return new Heterogeneity(shown, shown || scaling.index().size() == 1);
    }
}
