package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.DirectionProposal;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;
import dev.bindex.internal.term.WindowPrior;

/** Metropolis steps on beta and tau under the surrogate, with gamma integrated out. Each is reversible by itself. */
public final class MarginalWalk {
    private static final double SCALE_ACCEPTANCE = 0.4;
    private static final double LONGEST_LOG_STEP = 4;

    /** Where the walk is. Its gamma means nothing. */
    final IndexParameters at;

    private final IndexRole role;
    private final DirectionPrior directionPrior;
    private final Randomness random;
    private final DirectionProposal proposal;
    private final StepSize tau1Step = new StepSize(1.5, SCALE_ACCEPTANCE, LONGEST_LOG_STEP);
    private final StepSize tau2Step = new StepSize(1, SCALE_ACCEPTANCE, LONGEST_LOG_STEP);
    private final MarginalTrajectory trajectory;
    private final IndexParameters candidate;
    final MoveRecord moves = new MoveRecord();
    final Umbrella umbrella = new Umbrella();
    private CurveStatistics statistics;
    private CurveStatistics proposedStatistics;
    private CurveMarginal marginal;
    private CurveMarginal proposedMarginal;
    private double logMarginal;
    private double logDirectionPrior;
    private double candidateLogMarginal;
    private double candidateLogPrior;
    private boolean proposalIsStale;
    private double dispersion;
    private long directionSteps;

    MarginalWalk(ChainContext context, int term, DirectionProposal proposal) {
        directionPrior = context.directionPrior(term);
        this.proposal = proposal;
        random = context.random();
        at = new IndexParameters(
                context.design().indexTerms().get(term).dimension(),
                context.design().settings().basis());
        candidate = at.copy();
        role = context.design().indexTerms().get(term).role();
        CurvePrior curvePrior = new CurvePrior(context.design().basis(), role);
        trajectory = new MarginalTrajectory(context, curvePrior, at.beta.length);
        statistics = new CurveStatistics(at.gamma.length);
        proposedStatistics = new CurveStatistics(at.gamma.length);
        marginal = new CurveMarginal(curvePrior);
        proposedMarginal = new CurveMarginal(curvePrior);
    }

    public void startAt(IndexParameters point, double phi, CurveSurrogate surrogate) {
        dispersion = phi;
        at.set(point);
        surrogate.statistics(at, dispersion, statistics);
        marginal.reduce(statistics, at.tau2);
        logMarginal = marginal.logDensity(at.tau1);
        logDirectionPrior = directionPrior.logAxialDensity(at.beta);
        proposalIsStale = true;
    }

    public void moveDirection(CurveSurrogate surrogate, double stepScale, boolean adapting) {
        if (proposalIsStale) {
            proposal.startAt(at.beta);
            proposalIsStale = false;
        }
        candidate.set(at);
        boolean accepted = decide(surrogate, proposal.propose(at, candidate, stepScale));
        proposal.decided(accepted, adapting);
        if (adapting) {
            moves.addMetropolis(distance(accepted));
        }
        if (accepted) {
            adoptCandidate();
        }
    }

    /** A Hamiltonian move of beta. */
    public void moveByGradient(CurveSurrogate surrogate, double stepScale, boolean adapting) {
        candidate.set(at);
        boolean accepted =
                decide(surrogate, trajectory.propose(at, surrogate, 1 / dispersion, stepScale, candidate.beta));
        if (adapting) {
            trajectory.plan.adapt(accepted);
            moves.addTrajectory(distance(accepted), trajectory.plan.steps());
        }
        if (accepted) {
            adoptCandidate();
            proposalIsStale = true;
        }
    }

    /** A Metropolis move of the zoom or the centre. */
    void moveWindow(CurveSurrogate surrogate, double stepScale) {
        candidate.set(at);
        double step = stepScale * (random.uniform() < 0.5 ? 0.2 : 0.8) * random.normal();
        if (random.uniform() < 0.5) {
            candidate.zoom *= Math.exp(step);
        } else {
            candidate.centre += step / at.zoom;
        }
        if (decide(
                surrogate,
                WindowPrior.logDensity(candidate.zoom, candidate.centre)
                        - WindowPrior.logDensity(at.zoom, at.centre))) {
            adoptCandidate();
        }
    }

    private boolean decide(CurveSurrogate surrogate, double logHastings) {
        directionSteps++;
        if (logHastings == Double.NEGATIVE_INFINITY) {
            return false;
        }
        surrogate.statistics(candidate, dispersion, proposedStatistics);
        proposedMarginal.reduce(proposedStatistics, candidate.tau2);
        candidateLogMarginal = proposedMarginal.logDensity(candidate.tau1);
        candidateLogPrior = directionPrior.logAxialDensity(candidate.beta);
        return random.accepts(candidateLogMarginal
                - logMarginal
                + candidateLogPrior
                - logDirectionPrior
                + logHastings
                + scalesChange(candidate.tau1, candidate.tau2, candidate.zoom));
    }

    private double distance(boolean accepted) {
        return accepted ? WalkRecord.squaredSine(at.beta, candidate.beta) : 0;
    }

    private void adoptCandidate() {
        at.set(candidate);
        logDirectionPrior = candidateLogPrior;
        CurveStatistics old = statistics;
        statistics = proposedStatistics;
        proposedStatistics = old;
        adoptMarginal(candidateLogMarginal);
    }

    /** Steps on tau1, tau2 and tau1 again: a palindrome, so that the three are reversible as one. */
    public void moveScales(double stepScale, boolean adapting) {
        moveTau1(stepScale, adapting);
        double logStep = stepScale * tau2Step.value() * random.normal();
        double tau2 = at.tau2 * Math.exp(logStep);
        proposedMarginal.reduce(statistics, tau2);
        double value = proposedMarginal.logDensity(at.tau1);
        boolean accepted = random.accepts(value - logMarginal + logStep + scalesChange(at.tau1, tau2, at.zoom));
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
        if (role.missingAxes() == 2) {
            return;
        }
        double logStep = stepScale * tau1Step.value() * random.normal();
        double tau1 = at.tau1 * Math.exp(logStep);
        double value = marginal.logDensity(tau1);
        boolean accepted = random.accepts(value - logMarginal + logStep + scalesChange(tau1, at.tau2, at.zoom));
        if (accepted) {
            at.tau1 = tau1;
            logMarginal = value;
        }
        if (adapting) {
            tau1Step.update(accepted);
        }
    }

    /** What a change of the scales adds to its log acceptance ratio: their prior's part, and the umbrella's. */
    private double scalesChange(double tau1, double tau2, double zoom) {
        double prior = tau1 == at.tau1 && tau2 == at.tau2
                ? 0
                : role.logScalePrior(tau1, tau2) - role.logScalePrior(at.tau1, at.tau2);
        return prior + umbrella.logWeightChange(at.roughness(), IndexParameters.roughness(tau2, zoom));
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
        trajectory.plan.restartTuning();
        moves.clear();
    }

    void sync(StateCodec codec) {
        proposal.sync(codec);
        tau1Step.sync(codec);
        tau2Step.sync(codec);
        trajectory.plan.sync(codec);
        moves.sync(codec);
        umbrella.sync(codec);
        directionSteps = codec.sync(directionSteps);
    }
}
