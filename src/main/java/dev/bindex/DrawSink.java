package dev.bindex;

/**
 * Receives draws one at a time. Each chain's draws come in order. While sampling, calls come from the chains' threads,
 * but never two at once, so a sink needs no locks. An exception from it stops the run and reaches the caller.
 */
@FunctionalInterface
public interface DrawSink {
    /**
     * Takes one draw.
     *
     * @param chain the chain's number, from 0
     * @param draw the draw's place in its chain, from 0
     * @param values one for each parameter name; the array is reused, so copy what you keep
     */
    void accept(int chain, long draw, double[] values);
}
