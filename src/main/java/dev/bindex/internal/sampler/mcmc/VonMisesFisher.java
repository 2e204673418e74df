package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.state.IndexParameters;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Von Mises-Fisher draws on a sphere in two or more dimensions, by the rejection method of Wood (1994), as a
 * symmetric random-walk proposal.
 */
public final class VonMisesFisher implements IndexProposal {
    /** A step is one over the root of the concentration. It starts at the paper's 300, and at its longest is as good as uniform. */
    private static final StepSize.Range STEP = new StepSize.Range(1 / Math.sqrt(300), 0.3, 10);

    private final Randomness random;
    private final ContinuousSampler chiSquared;
    private final double fixedConcentration;
    private final StepSize step;

    /** With a {@code fixedConcentration} of 0, the concentration follows the tuned step size. */
    public VonMisesFisher(Randomness random, int dimension, double fixedConcentration, Ledger ledger, String name) {
        step = ledger.stepSize(name, STEP);
        this.random = random;
        this.chiSquared = random.chiSquared(dimension - 1);
        this.fixedConcentration = fixedConcentration;
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double scale) {
        double concentration = fixedConcentration > 0 ? fixedConcentration : 1 / (step.value() * step.value());
        draw(from.beta, concentration / (scale * scale), to.beta);
        return 0;
    }

    public void draw(double[] centre, double concentration, double[] out) {
        double gap = drawGap(centre.length - 1, concentration);
        random.fillNormal(out);
        SmallVectors.removeComponent(centre, out);
        SmallVectors.scale(Math.sqrt(gap * (2 - gap) / SmallVectors.dot(out, out)), out);
        SmallVectors.addScaled(1 - gap, centre, out);
        SmallVectors.normalise(out);
    }

    /** One minus the cosine with the centre. Working with this gap keeps its digits at any concentration. */
    private double drawGap(int degrees, double concentration) {
        double b = degrees / (2 * concentration + Math.hypot(2 * concentration, degrees));
        double modeGap = 2 * b / (1 + b);
        while (true) {
            double first = chiSquared.sample();
            double second = chiSquared.sample();
            double gap = 2 * b * first / (second + b * first);
            double ratio = (modeGap + gap - modeGap * gap) / (modeGap * (2 - modeGap));
            // A concentration so high that b underflows leaves no room to move.
            if (b == 0 || random.accepts(concentration * (modeGap - gap) + degrees * Math.log(ratio))) {
                return gap;
            }
        }
    }

    @Override
    public Acceptance acceptance() {
        return step.acceptance();
    }
}
