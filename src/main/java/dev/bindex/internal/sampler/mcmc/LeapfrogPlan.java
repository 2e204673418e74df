package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.numeric.Leapfrog;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;

/** Chooses the step and the length of each Hamiltonian trajectory at random, so that none matches a period of the posterior for long. */
public final class LeapfrogPlan {
    /** In posterior sds. */
    private static final StepSize.Range STEP = new StepSize.Range(0.5, 0.75, 1.3);

    private static final int MOST_STEPS = 40;

    private final Randomness random;
    private final double length;
    private final StepSize usualStep;

    /** For trajectories of about this length, in posterior sds. */
    public LeapfrogPlan(Randomness random, double length, Ledger ledger, String name) {
        this.random = random;
        this.length = length;
        usualStep = ledger.stepSize(name, STEP);
    }

    /** Follows one trajectory, with its steps shortened by this factor. */
    public void integrate(Leapfrog.Flows flows, double scale) {
        double wanted = length * (0.75 + 0.5 * random.uniform());
        double step = Math.min(wanted, usualStep.value());
        int steps = (int) Math.min(MOST_STEPS, wanted / step + random.uniform());
        Leapfrog.integrate(flows, step * scale, steps);
    }

    public Acceptance acceptance() {
        return usualStep.acceptance();
    }
}
