package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.state.StateCodec;

/**
 * Chooses the step and length of each Hamiltonian trajectory at random, so that no period of the posterior is matched
 * for long, and tunes the usual step in warm-up.
 */
public final class LeapfrogPlan {
    private static final double TARGET_ACCEPTANCE = 0.72;
    private static final double LONGEST_STEP = 1.3;

    /** Now and then shorter steps enter, or leave, a narrow part of the posterior where the usual ones always fail. */
    private static final double SHORT_STEP_SHARE = 0.15;

    private static final double SHORT_STEP_SCALE = 0.4;

    private final Randomness random;
    private final double length;
    private final int maxSteps;
    private final StepSize usualStep = new StepSize(0.5, TARGET_ACCEPTANCE, LONGEST_STEP);

    private boolean shortened;
    private double step;
    private int steps;

    /** For trajectories of about this length, in posterior sds. */
    public LeapfrogPlan(Randomness random, double length, int maxSteps) {
        this.random = random;
        this.length = length;
        this.maxSteps = maxSteps;
    }

    /** Plans the next trajectory, at this share of the full length. */
    public void draw(double lengthScale) {
        double wanted = lengthScale * length * (0.75 + 0.5 * random.uniform());
        shortened = random.uniform() < SHORT_STEP_SHARE;
        step = Math.min(wanted, usualStep.value());
        steps = (int) Math.min(maxSteps, wanted / step + random.uniform());
        step *= shortened ? SHORT_STEP_SCALE : 1;
    }

    public double step() {
        return step;
    }

    public int steps() {
        return steps;
    }

    /** Tunes the step on whether the last trajectory was accepted. */
    public void adapt(boolean accepted) {
        if (!shortened) {
            usualStep.update(accepted);
        }
    }

    public void restartTuning() {
        usualStep.restart();
    }

    public void sync(StateCodec codec) {
        usualStep.sync(codec);
    }
}
