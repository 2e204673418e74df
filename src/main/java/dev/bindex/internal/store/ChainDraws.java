package dev.bindex.internal.store;

/** One chain's kept draws, as sampled. Safe for concurrent reads. */
interface ChainDraws {
    /** Copies {@code count} draws, {@code stride} apart and starting at {@code from}, one after another. */
    void read(long from, int count, long stride, double[] into);
}
