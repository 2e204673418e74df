package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.state.StateCodec;

/** A step size tuned towards an acceptance rate by stochastic approximation on its logarithm. */
public final class StepSize {
    private static final double SMALLEST = 1e-12;

    private final double target;
    private final double largest;
    private double value;
    private int updates;

    public StepSize(double initial, double target, double largest) {
        this.value = initial;
        this.target = target;
        this.largest = largest;
    }

    public double value() {
        return value;
    }

    public void update(boolean accepted) {
        double gain = 1 / Math.sqrt(4.0 + updates);
        updates = Math.min(updates + 1, 1 << 30);
        value = Math.max(SMALLEST, Math.min(largest, value * Math.exp(gain * ((accepted ? 1 : 0) - target))));
    }

    /** Learns quickly again, after the target or the proposal has changed. */
    public void restart() {
        updates = 0;
    }

    public void sync(StateCodec codec) {
        value = codec.sync(value);
        updates = codec.sync(updates);
    }
}
