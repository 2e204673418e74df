package dev.bindex.internal.posterior.diagnostics;

import dev.bindex.internal.numeric.Moments;

/**
 * Half-chains of one length, with the R-hat and effective sample size of Vehtari, Gelman, Simpson, Carpenter and
 * Buerkner (2021), "Rank-normalization, folding, and localization".
 */
public final class SplitChains {
    private final double[] centred;
    private final int length;
    private final double within;
    private final double between;

    /** Takes over {@code series}, which holds the half-chains one after another. */
    public SplitChains(double[] series, int length) {
        this.centred = series;
        this.length = length;
        double[] means = new double[series.length / length];
        double squares = 0;
        for (int half = 0; half < means.length; half++) {
            means[half] = sum(series, half * length, length) / length;
            squares += centre(series, half * length, length, means[half]);
        }
        within = squares / means.length / (length - 1);
        between = Moments.variance(means);
    }

    private static double sum(double[] x, int from, int count) {
        double sum = 0;
        for (int i = from; i < from + count; i++) {
            sum += x[i];
        }
        return sum;
    }

    private static double centre(double[] x, int from, int count, double mean) {
        double squares = 0;
        for (int i = from; i < from + count; i++) {
            x[i] -= mean;
            squares += x[i] * x[i];
        }
        return squares;
    }

    /** The variance of one draw, allowing for chains that disagree. */
    public double variance() {
        return within * (length - 1) / length + between;
    }

    double rhat() {
        return Math.sqrt(variance() / within);
    }

    /** Sums autocorrelations in pairs while those are positive, and makes the pairs decrease (Geyer 1992). */
    public double ess() {
        double variance = variance();
        if (length < 3 || !(variance > 0)) {
            return Double.NaN;
        }
        Autocovariance covariance = new Autocovariance(centred, length);
        double even = 1;
        double pair = even + 1 - (within - covariance.at(1)) / variance;
        double least = pair;
        double sum = 0;
        int lag = 0;
        while (lag < length - 5 && pair > 0) {
            least = Math.min(least, pair);
            sum += least;
            lag += 2;
            even = 1 - (within - covariance.at(lag)) / variance;
            pair = even + 1 - (within - covariance.at(lag + 1)) / variance;
        }
        // With no pair summed, R's posterior counts lag 0 all the same.
        double time = -1 + 2 * (lag == 0 ? 1 : sum) + (even > 0 || pair >= 0 ? even : 0);
        return centred.length / Math.max(time, 1 / Math.log10(centred.length));
    }
}
