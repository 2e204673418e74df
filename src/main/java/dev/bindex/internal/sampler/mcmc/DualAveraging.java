package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.state.StateCodec;

/**
 * Tunes a step size towards its target acceptance rate, by dual averaging of its logarithm (Nesterov 2009; Hoffman and
 * Gelman 2014). The iterates wander, so the size that is kept is their weighted average.
 */
public final class DualAveraging {
    /** Hoffman and Gelman's gamma. It is ten times theirs, since a decision is noisier than its probability. */
    private static final double SHRINKAGE = 0.5;

    /** Their t0, which damps the first iterations, and their kappa, by which the average forgets those. */
    private static final double DELAY = 4;

    private static final double FORGETTING = 0.75;

    /** Keeps a step from underflowing where no size would be accepted. */
    private static final double LEAST_LOG_STEP = -30;

    private final StepSize step;
    private double logStart;
    private double logAverage;
    private double excess;
    private long iterations;
    private long proposed;
    private long accepted;

    public DualAveraging(StepSize step) {
        this.step = step;
        logStart = logAverage = Math.log(step.value);
    }

    /** Makes one iteration from the decisions since the last, if there were any. */
    public void update() {
        Acceptance decisions = step.acceptance();
        if (decisions.proposed() == proposed) {
            return;
        }
        double rate = (double) (decisions.accepted() - accepted) / (double) (decisions.proposed() - proposed);
        proposed = decisions.proposed();
        accepted = decisions.accepted();
        excess += rate - step.range.targetAcceptance();
        double t = (double) ++iterations;
        double wanted = logStart + excess / (SHRINKAGE * Math.sqrt(t + DELAY));
        double logStep = Math.max(LEAST_LOG_STEP, Math.min(Math.log(step.range.largest()), wanted));
        logAverage += (logStep - logAverage) * Math.pow(t, -FORGETTING);
        step.value = Math.exp(logStep);
    }

    /** Leaves the step size at the average. */
    public void finish() {
        step.value = Math.exp(logAverage);
    }

    public void sync(StateCodec codec) {
        logStart = codec.sync(logStart);
        logAverage = codec.sync(logAverage);
        excess = codec.sync(excess);
        iterations = codec.sync(iterations);
        proposed = codec.sync(proposed);
        accepted = codec.sync(accepted);
    }
}
