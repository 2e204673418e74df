package dev.bindex.internal.sampler;

import dev.bindex.internal.state.SamplerReport;
import dev.bindex.internal.term.InterceptMoments;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** One Markov chain. Its path depends only on the design and its number. Not thread-safe. */
public interface Sampler {
    /** Changes whenever a saved state would no longer continue along the same path. */
    int STATE_VERSION = 9;

    /**
     * Advances by one sweep. The first {@code warmup} sweeps adapt; later ones allocate nothing.
     *
     * @throws dev.bindex.model.NumericalException rather than reach a state that is not finite
     */
    void sweep();

    /** Sweeps so far, warm-up included. */
    long sweeps();

    /** Metropolis steps on beta so far, warm-up included. */
    long directionSteps();

    /** What the moves have done since warm-up; null until that has ended. */
    default @Nullable SamplerReport report() {
        return null;
    }

    /** Writes the current state as {@link dev.bindex.internal.design.DrawLayout} lays it out. Allocates nothing. */
    void copyDraw(double[] into);

    /** The moments of the groups' intercepts; null without groups, and in warm-up. */
    default @Nullable InterceptMoments intercepts() {
        return null;
    }

    /**
     * The whole state between two sweeps, with the generator and the adaptation. It holds no patient rows, but does hold
     * any groups' intercepts.
     */
    byte[] saveState();

    /** Continues from a state that the same chain of the same design saved. */
    void restoreState(byte[] state);

    /**
     * Lets up to {@code count} tasks on the executor share this chain's passes over the rows, until
     * {@link #dismissHelpers}. Results do not change, and small trials start no task. Call it between sweeps. Nothing
     * waits for a task that has not started.
     */
    void recruitHelpers(Executor executor, int count);

    /** Ends the tasks that {@link #recruitHelpers} started. */
    void dismissHelpers();
}
