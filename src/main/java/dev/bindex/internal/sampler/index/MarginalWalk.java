package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.DirectionProposal;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.CurvePrior;

/** Metropolis steps on beta and tau under the surrogate, with gamma integrated out. Each is reversible by itself. */
public final class MarginalWalk {
    private static final double SCALE_ACCEPTANCE = 0.4;
    private static final double LONGEST_LOG_STEP = 4;

    /** Where the walk is. Its gamma means nothing. */
    final IndexParameters at;

    private final ChainContext context;
    private final Randomness random;
    private final DirectionProposal proposal;
    private final StepSize tau1Step = new StepSize(1.5, SCALE_ACCEPTANCE, LONGEST_LOG_STEP);
    private final StepSize tau2Step = new StepSize(1, SCALE_ACCEPTANCE, LONGEST_LOG_STEP);
    private final IndexParameters candidate;
    private CurveStatistics statistics;
    private CurveStatistics proposedStatistics;
    private CurveMarginal marginal;
    private CurveMarginal proposedMarginal;
    private double logMarginal;
    private double logDirectionPrior;
    private double dispersion;
    private long directionSteps;

    MarginalWalk(ChainContext context, int term, DirectionProposal proposal) {
        this.context = context;
        this.proposal = proposal;
        random = context.random();
        at = new IndexParameters(
                context.design().indexTerms().get(term).dimension(),
                context.design().settings().basis());
        candidate = at.copy();
        statistics = new CurveStatistics(at.gamma.length);
        proposedStatistics = new CurveStatistics(at.gamma.length);
        marginal = new CurveMarginal(context.design().basis());
        proposedMarginal = new CurveMarginal(context.design().basis());
    }

    public void startAt(IndexParameters point, double phi, CurveSurrogate surrogate) {
        dispersion = phi;
        at.set(point);
        surrogate.statistics(at.beta, dispersion, statistics);
        marginal.reduce(statistics, at.tau2);
        logMarginal = marginal.logDensity(at.tau1);
        logDirectionPrior = context.directionPrior().logAxialDensity(at.beta);
        proposal.startAt(at.beta);
    }

    public void moveDirection(CurveSurrogate surrogate, double stepScale, boolean adapting) {
        double logHastings = proposal.propose(at, candidate, stepScale);
        surrogate.statistics(candidate.beta, dispersion, proposedStatistics);
        proposedMarginal.reduce(proposedStatistics, candidate.tau2);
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
            CurveStatistics old = statistics;
            statistics = proposedStatistics;
            proposedStatistics = old;
            adoptMarginal(value);
        }
    }

    /** Steps on tau1, tau2 and tau1 again: a palindrome, so that the three are reversible as one. */
    public void moveScales(double stepScale, boolean adapting) {
        moveTau1(stepScale, adapting);
        double logStep = stepScale * tau2Step.value() * random.normal();
        double tau2 = at.tau2 * Math.exp(logStep);
        proposedMarginal.reduce(statistics, tau2);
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
        moveTau1(stepScale, adapting);
    }

    private void moveTau1(double stepScale, boolean adapting) {
        double logStep = stepScale * tau1Step.value() * random.normal();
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

    /** The surrogate's statistics where the walk is. */
    CurveStatistics statistics() {
        return statistics;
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
