package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Proposals from a mixture q that warm-up has fitted to the posterior of beta and tau2. A jump is an independent draw of
 * both, and crosses between modes. A local move picks a component by its share of the density here, and takes a short step
 * on beta within it. Both are reversible for q, so both have the Hastings factor q(from) / q(to).
 */
public final class MixtureProposal implements IndexProposal {
    private static final double JUMP_SHARE = 0.9;

    /** Local steps range from the tuned size down to this share of it, since a mode that the mixture lacks may have any width. */
    private static final double LOG_SHORTEST_LOCAL = Math.log(0.1);

    /** A step of 1 would be an independent draw from the component. */
    private static final StepSize.Range LOCAL_STEP = new StepSize.Range(0.5, 0.4, 0.95);

    private final Randomness random;
    private final ContinuousSampler scaleChiSquared;
    private final Acceptance jumps;
    private final StepSize localStep;
    private final double[] weights;
    private MixtureDensity current;
    private MixtureDensity proposed;
    private boolean jumped;

    /** The mixture's weights must add up to 1. */
    public MixtureProposal(ChainContext context, ChainTerm term, List<AxialShape> mixture, Ledger ledger) {
        random = context.random();
        scaleChiSquared = random.chiSquared(ScaleShape.DEGREES);
        jumps = ledger.acceptance(term.nameOf("jump"));
        localStep = ledger.stepSize(term.nameOf("local"), LOCAL_STEP);
        weights = mixture.stream().mapToDouble(shape -> shape.weight).toArray();
        AxialStudent[] components = AxialStudent.of(mixture, context);
        current = new MixtureDensity(components, context.kernels());
        proposed = new MixtureDensity(components, context.kernels());
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double scale) {
        // If the last proposal was accepted, the density here is known already.
        if (proposed.isAt(from.beta)) {
            MixtureDensity old = current;
            current = proposed;
            proposed = old;
        } else if (!current.isAt(from.beta)) {
            current.setDirection(from.beta);
        }
        double root = Math.sqrt(from.tau2);
        double here = current.setScale(root);
        jumped = scale == 1 && random.uniform() < JUMP_SHARE;
        int k = jumped ? random.pick(weights, 1) : random.pick(current.terms(), here);
        AxialStudent component = current.components[k];
        double step = jumped ? 1 : scale * localStep.value() * Math.exp(LOG_SHORTEST_LOCAL * random.uniform());
        component.move(from.beta, current.cosines[k], current.distances[k], step, to.beta);
        double proposedRoot = jumped ? component.shape.scale.draw(random, scaleChiSquared) : root;
        if (proposedRoot <= 0) {
            return Double.NEGATIVE_INFINITY;
        }
        to.tau2 = jumped ? proposedRoot * proposedRoot : from.tau2;
        proposed.setDirection(to.beta);
        // The ratio of roots is the Jacobian from the root to tau2.
        return current.logUnit
                - proposed.logUnit
                + Math.log(here / proposed.setScale(proposedRoot) * proposedRoot / root);
    }

    @Override
    public Acceptance acceptance() {
        return jumped ? jumps : localStep.acceptance();
    }
}
