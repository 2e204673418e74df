package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.DirectionProposal;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;

/** Metropolis steps on beta and tau under the surrogate, with gamma integrated out. Each is reversible by itself. */
public final class MarginalWalk {
    private static final double SCALE_ACCEPTANCE = 0.4;
    private static final double LONGEST_LOG_STEP = 4;

    /** Where the walk is. Its gamma and m mean nothing. */
    final Parameters at;

    private final ChainContext context;
    private final Randomness random;
    private final DirectionProposal proposal;
    private final StepSize tau1Step = new StepSize(1.5, SCALE_ACCEPTANCE, LONGEST_LOG_STEP);
    private final StepSize tau2Step = new StepSize(1, SCALE_ACCEPTANCE, LONGEST_LOG_STEP);
    private final Parameters candidate;
    private CurveStatistics products;
    private CurveStatistics proposedProducts;
    private CurveMarginal marginal;
    private CurveMarginal proposedMarginal;
    private double logMarginal;
    private double logDirectionPrior;
    private long directionSteps;

    MarginalWalk(ChainContext context, DirectionProposal proposal) {
        this.context = context;
        this.proposal = proposal;
        random = context.random();
        at = new Parameters(context.design());
        candidate = new Parameters(context.design());
        products = new CurveStatistics(at.gamma.length);
        proposedProducts = new CurveStatistics(at.gamma.length);
        marginal = new CurveMarginal(context.design().basis());
        proposedMarginal = new CurveMarginal(context.design().basis());
    }

    public void startAt(Parameters point, Surrogate surrogate) {
        at.set(point);
        surrogate.products(at.beta, at.phi, products);
        marginal.reduce(products, at.tau2);
        logMarginal = marginal.logDensity(at.tau1);
        logDirectionPrior = context.directionPrior().logAxialDensity(at.beta);
        proposal.startAt(at.beta);
    }

    public void moveDirection(Surrogate surrogate, double boldness, boolean adapting) {
        double logHastings = proposal.propose(at, candidate, boldness);
        surrogate.products(candidate.beta, at.phi, proposedProducts);
        proposedMarginal.reduce(proposedProducts, candidate.tau2);
        double value = proposedMarginal.logDensity(at.tau1);
        double logPrior = context.directionPrior().logAxialDensity(candidate.beta);
        boolean accepted = random.accepts(value
                - logMarginal
                + logPrior
                - logDirectionPrior
                + logHastings
                + halfNormalChange(at.tau2, candidate.tau2, CurvePrior.TAU2_SD));
        proposal.decided(accepted, adapting);
        directionSteps++;
        if (accepted) {
            SmallVectors.copy(candidate.beta, at.beta);
            at.tau2 = candidate.tau2;
            logDirectionPrior = logPrior;
            CurveStatistics old = products;
            products = proposedProducts;
            proposedProducts = old;
            adoptMarginal(value);
        }
    }

    /** Steps on tau1, tau2 and tau1 again: a palindrome, so that the three are reversible as one. */
    public void moveScales(double boldness, boolean adapting) {
        moveTau1(boldness, adapting);
        double logStep = boldness * tau2Step.value() * random.normal();
        double tau2 = at.tau2 * Math.exp(logStep);
        proposedMarginal.reduce(products, tau2);
        double value = proposedMarginal.logDensity(at.tau1);
        boolean accepted =
                random.accepts(value - logMarginal + logStep + halfNormalChange(at.tau2, tau2, CurvePrior.TAU2_SD));
        if (accepted) {
            at.tau2 = tau2;
            adoptMarginal(value);
        }
        if (adapting) {
            tau2Step.update(accepted);
        }
        moveTau1(boldness, adapting);
    }

    private void moveTau1(double boldness, boolean adapting) {
        double logStep = boldness * tau1Step.value() * random.normal();
        double tau1 = at.tau1 * Math.exp(logStep);
        double value = marginal.logDensity(tau1);
        boolean accepted =
                random.accepts(value - logMarginal + logStep + halfNormalChange(at.tau1, tau1, CurvePrior.TAU1_SD));
        if (accepted) {
            at.tau1 = tau1;
            logMarginal = value;
        }
        if (adapting) {
            tau1Step.update(accepted);
        }
    }

    private static double halfNormalChange(double from, double to, double sd) {
        return (from * from - to * to) / (2 * sd * sd);
    }

    private void adoptMarginal(double value) {
        CurveMarginal old = marginal;
        marginal = proposedMarginal;
        proposedMarginal = old;
        logMarginal = value;
    }

    /** The surrogate's products where the walk is. */
    CurveStatistics products() {
        return products;
    }

    long directionSteps() {
        return directionSteps;
    }

    void restartTuning() {
        tau1Step.restart();
        tau2Step.restart();
    }

    void sync(StateCodec codec) {
        proposal.sync(codec);
        tau1Step.sync(codec);
        tau2Step.sync(codec);
        directionSteps = codec.sync(directionSteps);
    }
}
