package dev.bindex.internal.store;

/** Takes one chain's output, from the thread that runs it. */
public interface ChainWriter extends AutoCloseable {
    /** Keeps a copy of the next draw. Allocates nothing. */
    void append(double[] draw);

    /** Marks a point that the chain can continue from, after the draws appended so far. */
    default void checkpoint(ChainMark mark) {}

    @Override
    default void close() {}
}
