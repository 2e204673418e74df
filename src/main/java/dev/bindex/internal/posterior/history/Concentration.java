package dev.bindex.internal.posterior.history;

/** Fits the concentration of a von Mises-Fisher distribution to directions whose sign means nothing. */
final class Concentration {
    private static final double MOST = 1e6;
    private static final int BISECTIONS = 60;

    private Concentration() {}

    /** The concentration with this mean squared cosine to the centre; 0 at or below a flat prior's, 1 / dimension. */
    static double withMeanSquaredCosine(double target, int dimension) {
        if (target <= 1.0 / dimension) {
            return 0;
        }
        double low = 0;
        double high = MOST;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            if (meanSquaredCosine(middle, dimension) < target) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** 1 - (p - 1) A / lambda, where A is the ratio of Bessel functions I(p/2) / I(p/2 - 1), a continued fraction. */
    private static double meanSquaredCosine(double concentration, int dimension) {
        double ratio = 1;
        for (int term = 50 + (int) (6 * Math.sqrt(concentration)); term >= 0; term--) {
            ratio = 1 / ((dimension + 2.0 * term) / concentration + ratio);
        }
        return 1 - (dimension - 1) * ratio / concentration;
    }
}
