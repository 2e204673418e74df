package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.sampler.core.ChainContext;
import dev.bindex.internal.sampler.core.DirectionProposal;
import dev.bindex.internal.sampler.core.Randomness;
import dev.bindex.internal.sampler.core.StateCodec;
import dev.bindex.internal.sampler.core.StepSize;
import java.util.ArrayList;
import java.util.List;

/**
 * Proposals for beta from a mixture of {@link AxialStudent}s fitted to the posterior in warm-up. A jump is an
 * independent draw from the mixture, and crosses between peaks. A local move picks a component by its share of the
 * density here and takes a short step within it. Both are reversible for the mixture, so both have the Hastings factor
 * q(from) / q(to). Warm-up sets the share of jumps by how far each kind gets.
 */
final class MixtureProposal implements DirectionProposal {
    private static final double LOCAL_ACCEPTANCE = 0.27;
    private static final double LONGEST_LOCAL_STEP = 0.95;
    private static final double LEAST_SHARE = 0.1;

    private final ChainContext context;
    private final Randomness random;
    private final StepSize localStep = new StepSize(0.5, LOCAL_ACCEPTANCE, LONGEST_LOCAL_STEP);
    private final List<AxialShape> shapes = new ArrayList<>();
    private AxialStudent[] components = new AxialStudent[0];
    private double[] weights = new double[0];
    private double[] shares = new double[0];
    private double[] proposedShares = new double[0];
    private double logDensity;
    private double proposedLogDensity;
    private boolean jumped;
    private double jumpShare = 0.5;
    private double jumpAcceptance = 0.1;

    MixtureProposal(ChainContext context) {
        this.context = context;
        random = context.random();
        use(List.of(AxialShape.uniform(context.indexCount(), 1)));
    }

    List<AxialShape> shapes() {
        return List.copyOf(shapes);
    }

    /** Adopts a new mixture, whose weights add up to 1. */
    void use(List<AxialShape> mixture) {
        shapes.clear();
        shapes.addAll(mixture);
        localStep.restart();
        build();
    }

    private void build() {
        components = shapes.stream()
                .map(shape -> new AxialStudent(shape, context.kernels(), random))
                .toArray(AxialStudent[]::new);
        weights = shapes.stream().mapToDouble(shape -> shape.weight).toArray();
        shares = new double[components.length];
        proposedShares = new double[components.length];
    }

    @Override
    public void startAt(double[] beta) {
        logDensity = logDensity(components, beta, shares);
    }

    @Override
    public double propose(double[] from, double[] to, double boldness) {
        jumped = boldness == 1 && random.uniform() < jumpShare;
        components[pick(jumped ? weights : shares)].move(from, jumped ? 1 : boldness * localStep.value(), to);
        proposedLogDensity = logDensity(components, to, proposedShares);
        return logDensity - proposedLogDensity;
    }

    private int pick(double[] probabilities) {
        double left = random.uniform();
        int last = probabilities.length - 1;
        for (int k = 0; k < last; k++) {
            left -= probabilities[k];
            if (left < 0) {
                return k;
            }
        }
        return last;
    }

    /** The mixture's log density, and each component's share of it. */
    static double logDensity(AxialStudent[] components, double[] beta, double[] shares) {
        double highest = Double.NEGATIVE_INFINITY;
        for (int k = 0; k < components.length; k++) {
            shares[k] = components[k].logDensity(beta);
            highest = Math.max(highest, shares[k]);
        }
        double total = 0;
        for (int k = 0; k < components.length; k++) {
            shares[k] = components[k].shape.weight * (shares[k] == highest ? 1 : Math.exp(shares[k] - highest));
            total += shares[k];
        }
        for (int k = 0; k < components.length; k++) {
            shares[k] /= total;
        }
        return highest + Math.log(total);
    }

    @Override
    public void decided(boolean accepted, boolean adapting) {
        if (accepted) {
            double[] old = shares;
            shares = proposedShares;
            proposedShares = old;
            logDensity = proposedLogDensity;
        }
        if (adapting && jumped) {
            jumpAcceptance += 0.005 * ((accepted ? 1 : 0) - jumpAcceptance);
            double localGain = LOCAL_ACCEPTANCE * localStep.value() * localStep.value();
            jumpShare = Math.max(LEAST_SHARE, Math.min(1 - LEAST_SHARE, jumpAcceptance / (jumpAcceptance + localGain)));
        } else if (adapting) {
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
