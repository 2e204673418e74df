package dev.bindex.internal.sampler.index;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;

/**
 * Umbrella sampling (Torrie and Valleau 1977) of a curve's roughness. Among many covariates a rough curve can fit noise,
 * and a chain that falls into such a mode stays long. So the updates aim at the posterior times a weight that rises with
 * the roughness, and are repeated until a coin with the chance 1 / weight stops them. The points where they stop then follow
 * the posterior itself, and the work goes to the places where the chain is slow.
 */
public final class Umbrella {
    /** The weight starts to rise this many sds above the mean of the roughness's root, which leaves about a third of the draws beyond. */
    private static final double KNEE_SDS = 0.4;

    private double knee = Double.POSITIVE_INFINITY;
    private double mostWeight = 1;

    private long seen;
    private double roots;
    private double squaredRoots;

    /** Learns of the roughness at the end of a sweep. */
    public void observe(IndexParameters term) {
        seen++;
        roots += Math.sqrt(term.roughness());
        squaredRoots += term.roughness();
    }

    /** Opens it over the upper part of what it has observed, with weights up to this. */
    public void open(double mostWeight) {
        double mean = roots / (double) seen;
        double root = mean + KNEE_SDS * Math.sqrt(Math.max(0, squaredRoots / (double) seen - mean * mean));
        knee = root * root;
        this.mostWeight = mostWeight;
    }

    public void close() {
        knee = Double.POSITIVE_INFINITY;
    }

    public boolean isOpen() {
        return Double.isFinite(knee);
    }

    /** Tosses the coin. Where the weight is 1 it draws nothing. */
    public boolean stops(IndexParameters term, Randomness random) {
        return term.roughness() <= knee || random.uniform() * weight(term.roughness()) < 1;
    }

    /** What a change of roughness adds to its log acceptance ratio. */
    double logWeightChange(double from, double to) {
        return from <= knee && to <= knee ? 0 : Math.log(weight(to) / weight(from));
    }

    private double weight(double roughness) {
        double square = roughness * roughness / (knee * knee);
        return Math.max(1, Math.min(mostWeight, square * square));
    }

    void sync(StateCodec codec) {
        knee = codec.sync(knee);
        mostWeight = codec.sync(mostWeight);
        seen = codec.sync(seen);
        roots = codec.sync(roots);
        squaredRoots = codec.sync(squaredRoots);
    }
}
