package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.Family;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** The conjugate update of a Gaussian outcome's variance phi. For the other families it does nothing. */
public final class VarianceStep {
    /** The inverse-gamma prior. */
    public static final double SHAPE = 1;

    public static final double SCALE = 0.01;

    private final boolean gaussian;
    private final double shape;
    private final ContinuousSampler chiSquared;

    public VarianceStep(ChainContext context) {
        gaussian = context.design().settings().family() == Family.GAUSSIAN;
        shape = SHAPE + context.design().rows() / 2.0;
        chiSquared = context.random().chiSquared(2 * shape);
    }

    public boolean applies() {
        return gaussian;
    }

    /** Draws phi, given the log likelihood at phi = 1. */
    public void draw(Parameters point, double unitLogLikelihood) {
        if (gaussian) {
            point.phi = 2 * (SCALE - unitLogLikelihood) / chiSquared.sample();
        }
    }

    /** Sets phi to its conditional mode, and returns the log likelihood with phi's log prior there. */
    public double maximise(Parameters point, double unitLogLikelihood) {
        if (!gaussian) {
            return unitLogLikelihood;
        }
        point.phi = (SCALE - unitLogLikelihood) / (shape + 1);
        return -(shape + 1) * (1 + Math.log(point.phi));
    }
}
