package dev.bindex.internal.term;

/** The prior on the sd of a grouping's normal intercepts: half-t, whose tail lets even a few groups show a large sd. */
public final class GroupPrior {
    private static final int DEGREES = 3;
    private static final int SCALE = 1;

    private GroupPrior() {}

    /** Up to a constant. */
    public static double logDensity(double sd) {
        return -(DEGREES + 1) / 2.0 * Math.log1p(sd * sd / (DEGREES * SCALE * SCALE));
    }

    /** The prior in words. */
    public static String describe() {
        return "half-t with " + DEGREES + " degrees of freedom and scale " + SCALE;
    }
}
