package dev.bindex.internal.random;

import dev.bindex.internal.state.MoveCounts;
import dev.bindex.internal.state.StateCodec;

/** Makes and counts the Metropolis decisions of one move. Tests override {@link #accepts} to plant a fault. */
public class Acceptance {
    private final Randomness random;
    private long proposed;
    private long accepted;
    private long failed;

    public Acceptance(Randomness random) {
        this.random = random;
    }

    /** Decides on a proposal. A log ratio that is not finite is a numerical failure, and the proposal is rejected. */
    public boolean accepts(double logRatio) {
        if (!Double.isFinite(logRatio)) {
            return fail();
        }
        return count(logRatio >= 0 || random.accepts(logRatio));
    }

    /** Counts an outcome that needs no decision, as of a Gibbs draw or of a proposal outside the support, and returns it. */
    public final boolean count(boolean isAccepted) {
        proposed++;
        accepted += isAccepted ? 1 : 0;
        return isAccepted;
    }

    /** Counts a proposal that could not be computed, and returns false. */
    public final boolean fail() {
        failed++;
        return count(false);
    }

    public final MoveCounts counts(String name) {
        return new MoveCounts(name, proposed, accepted, failed);
    }

    public final long proposed() {
        return proposed;
    }

    public final long accepted() {
        return accepted;
    }

    public final void sync(StateCodec codec) {
        proposed = codec.sync(proposed);
        accepted = codec.sync(accepted);
        failed = codec.sync(failed);
    }
}
