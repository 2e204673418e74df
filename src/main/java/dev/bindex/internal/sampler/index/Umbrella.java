package dev.bindex.internal.sampler.index;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.state.StateCodec;

/**
 * Umbrella sampling (Torrie and Valleau 1977) of a curve's roughness. Among many covariates a rough curve can fit noise,
 * and a chain that falls into such a mode stays long. So the scans aim at the posterior times a weight that rises with
 * tau2, and a sweep goes on until a coin with the chance 1 / weight ends it. The points where sweeps end then follow the
 * posterior itself, and the work goes to the places where the chain is slow.
 */
public final class Umbrella {
    /** The weight starts to rise this many sds above the mean of tau2's root, which leaves about a third of the draws beyond. */
    private static final double KNEE_SDS = 0.4;

    private double knee = Double.POSITIVE_INFINITY;
    private double mostWeight = 1;

    private long seen;
    private double roots;
    private double squaredRoots;

    /** Learns of the roughness at the end of a sweep. */
    public void observe(double tau2) {
        seen++;
        roots += Math.sqrt(tau2);
        squaredRoots += tau2;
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
    public boolean endsSweep(double tau2, Randomness random) {
        return tau2 <= knee || random.uniform() * weight(tau2) < 1;
    }

    /** What a move of tau2 adds to its log acceptance ratio. */
    double logWeightChange(double from, double to) {
        return from <= knee && to <= knee ? 0 : Math.log(weight(to) / weight(from));
    }

    private double weight(double tau2) {
        double square = tau2 * tau2 / (knee * knee);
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
