package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.DirectionProposal;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Proposals from a mixture that warm-up fits to the posterior of beta and tau2. A jump is an independent draw of both,
 * and crosses between modes. A local move picks a component by its share of the density here and takes a short step
 * on beta within it. Both are reversible for the mixture q, so both have the Hastings factor q(from) / q(to). Warm-up
 * sets the share of jumps by how far each kind gets.
 */
public final class MixtureProposal implements DirectionProposal {
    private static final double LOCAL_ACCEPTANCE = 0.27;
    private static final double LONGEST_LOCAL_STEP = 0.95;
    private static final double LEAST_JUMP_SHARE = 0.15;
    private static final double MOST_JUMP_SHARE = 0.85;

    /** Local moves also come in shorter lengths. A diffuse posterior has narrow spikes, which the tuned step cannot leave. */
    private static final double[] STEP_SCALES = {1, 0.35, 0.12};

    private static final double[] STEP_SCALE_SHARES = {0.35, 0.35, 0.3};

    private final ChainContext context;
    private final Randomness random;
    private final ContinuousSampler scaleChiSquared;
    private final StepSize localStep = new StepSize(0.5, LOCAL_ACCEPTANCE, LONGEST_LOCAL_STEP);
    private final List<AxialShape> shapes = new ArrayList<>();
    private double[] weights = new double[0];
    private MixtureDensity current;
    private MixtureDensity proposed;
    private boolean jumped;
    private int scaleChoice;
    private double jumpShare = 0.5;
    private double jumpAcceptance = 0.1;

    public MixtureProposal(ChainContext context) {
        this.context = context;
        random = context.random();
        scaleChiSquared = random.chiSquared(ScaleShape.DEGREES);
        shapes.add(AxialShape.uniform(context.indexCount()));
        build();
    }

    public List<AxialShape> shapes() {
        return List.copyOf(shapes);
    }

    /** Adopts a new mixture, whose weights add up to 1. */
    public void use(List<AxialShape> mixture) {
        shapes.clear();
        shapes.addAll(mixture);
        localStep.restart();
        build();
    }

    private void build() {
        AxialStudent[] components = AxialStudent.of(shapes, context);
        weights = new double[components.length];
        for (int k = 0; k < weights.length; k++) {
            weights[k] = shapes.get(k).weight;
        }
        current = new MixtureDensity(components, context.kernels());
        proposed = new MixtureDensity(components, context.kernels());
    }

    @Override
    public void startAt(double[] beta) {
        current.setDirection(beta);
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double stepScale) {
        double root = Math.sqrt(from.tau2);
        double here = current.setScale(root);
        jumped = stepScale == 1 && random.uniform() < jumpShare;
        int k = jumped ? random.pick(weights, 1) : random.pick(current.terms(), here);
        AxialStudent component = current.components[k];
        scaleChoice = jumped ? 0 : random.pick(STEP_SCALE_SHARES, 1);
        component.move(
                from.beta,
                current.cosines[k],
                current.distances[k],
                jumped ? 1 : stepScale * localStep.value() * STEP_SCALES[scaleChoice],
                to.beta);
        double proposedRoot = jumped ? component.shape.scale.draw(random, scaleChiSquared) : root;
        to.tau2 = jumped ? proposedRoot * proposedRoot : from.tau2;
        if (proposedRoot <= 0) {
            return Double.NEGATIVE_INFINITY;
        }
        proposed.setDirection(to.beta);
        // The ratio of roots is the Jacobian from the root to tau2.
        return current.logUnit
                - proposed.logUnit
                + Math.log(here / proposed.setScale(proposedRoot) * proposedRoot / root);
    }

    @Override
    public void decided(boolean accepted, boolean adapting) {
        if (accepted) {
            MixtureDensity old = current;
            current = proposed;
            proposed = old;
        }
        if (adapting && jumped) {
            jumpAcceptance += 0.005 * ((accepted ? 1 : 0) - jumpAcceptance);
            double localGain = 0.5 * LOCAL_ACCEPTANCE * localStep.value() * localStep.value();
            jumpShare = Math.max(
                    LEAST_JUMP_SHARE, Math.min(MOST_JUMP_SHARE, jumpAcceptance / (jumpAcceptance + localGain)));
        } else if (adapting && scaleChoice == 0) {
            localStep.update(accepted);
        }
    }

    @Override
    public void sync(StateCodec codec) {
        codec.sync(shapes, () -> new AxialShape(context.indexCount()), shape -> shape.sync(codec));
        localStep.sync(codec);
        jumpShare = codec.sync(jumpShare);
        jumpAcceptance = codec.sync(jumpAcceptance);
        if (codec.restoring()) {
            build();
        }
    }
}
