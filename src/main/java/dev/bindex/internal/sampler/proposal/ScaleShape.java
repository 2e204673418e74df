package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.state.StateCodec;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Where tau2 lies within one component of the proposal: Student's t on its square root, a scale on which even a
 * posterior piled up at zero is nearly symmetric. A sharp mode of the direction usually needs a curvy effect and the
 * diffuse bulk a flat one, so a jump between them succeeds only if tau2 jumps too.
 */
record ScaleShape(double centre, double width) {
    /** Seven degrees make the density a fourth power, which needs no logarithm. */
    static final int DEGREES = 7;

    /** Nearly the half-normal prior's shape, at half its scale. */
    static final ScaleShape BROAD = new ScaleShape(0.7, 0.4);

    /** How many draws the earlier shape counts for in a refit. */
    private static final double MEMORY = 4;

    static ScaleShape around(double tau2) {
        return new ScaleShape(Math.sqrt(tau2), 0.25 * Math.sqrt(tau2));
    }

    /** A root of tau2. It may be negative, and is then to be rejected. */
    double draw(Randomness random, ContinuousSampler chiSquared) {
        return centre + width * random.normal() * Math.sqrt(DEGREES / chiSquared.sample());
    }

    double precision() {
        return 1 / (DEGREES * (width * width));
    }

    /** How many times lower the density is at this gap from the centre, for a shape of this {@link #precision}. */
    static double fall(double gap, double precision) {
        double base = 1 + gap * gap * precision;
        return base * base * (base * base);
    }

    /** Matches the weighted moments of the visits, which are worth {@code effectiveSize} draws. */
    ScaleShape refit(List<WalkRecord.Visit> visits, double[] membership, double members, double effectiveSize) {
        double mean = 0;
        double meanSquare = 0;
        for (int i = 0; i < membership.length; i++) {
            double root = visits.get(i).root;
            mean += membership[i] * root / members;
            meanSquare += membership[i] * root * root / members;
        }
        double trust = effectiveSize / (effectiveSize + MEMORY);
        double variance = trust * 0.85 * (meanSquare - mean * mean) + (1 - trust) * width * width;
        return new ScaleShape(centre + trust * (mean - centre), Math.sqrt(variance));
    }

    ScaleShape sync(StateCodec codec) {
        return new ScaleShape(codec.sync(centre), codec.sync(width));
    }
}
