package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;

/** One chain's update of one term of the linear predictor, given all the others, with what it learns in warm-up. */
public interface TermUpdate {
    /** Moves the term's parameters and the likelihood together. Unless it adapts, it allocates nothing. */
    void update(Parameters point, boolean adapting);

    /** Takes a new surrogate, from which its proposals are made until the next. */
    default void use(Surrogate surrogate) {}

    /**
     * Ends a window of warm-up.
     *
     * @param informative whether the window was long enough to learn from
     */
    default void closeWindow(boolean informative) {}

    /** Saves or restores its state. */
    default void sync(StateCodec codec) {}
}
