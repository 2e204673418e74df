package dev.bindex.internal.term;

/**
 * The prior on the part of an index that a curve's knots span, where the contrast has several terms: u = zoom (index -
 * centre). It favours the paper's window, a zoom of 1 and a centre of 0. Its heavy tail lets the knots crowd around a
 * threshold, so that the curve can be a step.
 */
public final class WindowPrior {
    /** The logarithm of the zoom is Cauchy with this scale, cut off at these limits. */
    public static final double LOG_ZOOM_SCALE = 0.15;

    public static final double LEAST_LOG_ZOOM = -0.4;
    public static final double MOST_LOG_ZOOM = 3;

    /** The centre is normal, with this sd at a zoom of 1 or less, and up to 1 more as the window narrows. */
    public static final double LEAST_CENTRE_SD = 0.2;

    private WindowPrior() {}

    /** The log density of the zoom's logarithm and the centre, less its constant. */
    public static double logDensity(double zoom, double centre) {
        double logZoom = Math.log(zoom);
        if (logZoom < LEAST_LOG_ZOOM || logZoom > MOST_LOG_ZOOM) {
            return Double.NEGATIVE_INFINITY;
        }
        double sd = LEAST_CENTRE_SD + Math.max(0, 1 - 1 / zoom);
        double ratio = logZoom / LOG_ZOOM_SCALE;
        return -Math.log(sd * (1 + ratio * ratio)) - 0.5 * centre * centre / (sd * sd);
    }
}
