package dev.bindex.internal.random;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.state.StateCodec;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** One stream of random numbers. The samplers built on it keep no state of their own, so the generator's is all. */
public final class Randomness {
    private final XoShiRo256PlusPlus generator;
    private final ZigguratSampler.NormalizedGaussian normal;
    private final ZigguratSampler.Exponential exponential;

    /** A stream that depends only on the seed and its number, and costs the same to reach whatever the number. */
    public Randomness(long seed, long stream) {
        SplitMix64 ofSeed = new SplitMix64(seed);
        SplitMix64 ofBoth = new SplitMix64(ofSeed.nextLong() + new SplitMix64(stream).nextLong());
        generator = new XoShiRo256PlusPlus(
                ofBoth.nextLong(), ofBoth.nextLong(), ofBoth.nextLong(), ofBoth.nextLong() ^ ofSeed.nextLong());
        normal = ZigguratSampler.NormalizedGaussian.of(generator);
        exponential = ZigguratSampler.Exponential.of(generator);
    }

    public double uniform() {
        return generator.nextDouble();
    }

    public double normal() {
        return normal.sample();
    }

    public double exponential() {
        return exponential.sample();
    }

    public void fillNormal(double[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = normal.sample();
        }
    }

    /** A uniform point on the unit sphere. */
    public void fillDirection(double[] values) {
        fillNormal(values);
        SmallVectors.normalise(values);
    }

    /** The Metropolis decision. A ratio that is NaN is a rejection. */
    public boolean accepts(double logRatio) {
        return logRatio > -exponential.sample();
    }

    /** A source of chi-squared variates on this stream. */
    public ContinuousSampler chiSquared(double degrees) {
        return degrees == 0 ? () -> 0 : AhrensDieterMarsagliaTsangGammaSampler.of(generator, degrees / 2, 2);
    }

    public void sync(StateCodec codec) {
        byte[] state = ((RandomProviderDefaultState) generator.saveState()).getState();
        for (int i = 0; i < state.length; i++) {
            state[i] = (byte) codec.sync(state[i]);
        }
        generator.restoreState(new RandomProviderDefaultState(state));
    }

    /** A position, drawn in proportion to weights that add up to this total. */
    public int pick(double[] weights, double total) {
        double left = total * uniform();
        int last = weights.length - 1;
        for (int k = 0; k < last; k++) {
            left -= weights[k];
            if (left < 0) {
                return k;
            }
        }
        return last;
    }
}
