package dev.bindex.internal.numeric;

/** Means and variances of short arrays. */
public final class Moments {
    private Moments() {}

    public static double mean(double[] x) {
        double sum = 0;
        for (double value : x) {
            sum += value - x[0];
        }
        return x[0] + sum / x.length;
    }

    /** With divisor n - 1, so NaN for one value. */
    public static double variance(double[] x) {
        double mean = mean(x);
        double sum = 0;
        for (double value : x) {
            sum += (value - mean) * (value - mean);
        }
        return sum / (x.length - 1);
    }

    /** The standard error of the mean of independent values. */
    public static double standardError(double[] x) {
        return Math.sqrt(variance(x) / x.length);
    }
}
