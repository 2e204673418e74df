package dev.bindex.internal.posterior.draws;

import dev.bindex.internal.design.DrawLayout;

/** The kept draws of a fit as the sampler made them, not yet aligned. Lengths do not change, and may differ or be 0. */
public interface Draws {
    DrawLayout layout();

    int chains();

    /** What is kept of the groups' intercepts, which are too many to be in each draw. */
    default GroupIntercepts intercepts() {
        return GroupIntercepts.NONE;
    }

    /** The number of draws of the chain at this position, from 0 to {@code chains() - 1}. */
    long length(int chain);

    /**
     * Copies draws {@code from}, {@code from + stride}, ... of a chain, {@code count} in all, to the start of
     * {@code into}, one after another. Several threads may call it at once.
     */
    void read(int chain, long from, int count, long stride, double[] into);
}
