package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.random.Acceptance;

/** The size of a move's steps, and the decisions on them. The move reads it, and only {@link DualAveraging} sets it. */
public final class StepSize {
    /** Where tuning starts, the acceptance rate that it aims at, and the size that it may not exceed. */
    public record Range(double initial, double targetAcceptance, double largest) {}

    final Range range;
    double value;

    private final Acceptance acceptance;

    StepSize(Range range, double value, Acceptance acceptance) {
        this.range = range;
        this.value = value;
        this.acceptance = acceptance;
    }

    public double value() {
        return value;
    }

    public Acceptance acceptance() {
        return acceptance;
    }
}
