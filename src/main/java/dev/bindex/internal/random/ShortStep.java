package dev.bindex.internal.random;

/**
 * Shortens a step now and then. A tuned step suits the bulk of a posterior, and may always be rejected in a steep tail or
 * a narrow mode. The choice does not depend on the chain's position, so it leaves a move valid.
 */
public final class ShortStep {
    private static final double SHARE = 0.08;
    private static final double SCALE = 0.3;

    private ShortStep() {}

    /** The factor by which to multiply the next step, which is usually 1. */
    public static double factor(Randomness random) {
        return random.uniform() < SHARE ? SCALE : 1;
    }
}
