package dev.bindex.internal.sampler.index;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import org.jspecify.annotations.Nullable;

/**
 * A Metropolis-Hastings chain on an index term's direction, window and scales. Its target is the surrogate posterior with
 * gamma integrated out, and each of its steps is reversible for that.
 */
public final class MarginalWalk {
    /** On the logarithm of tau1 or tau2. */
    private static final StepSize.Range SCALE_STEP = new StepSize.Range(1.2, 0.4, 4);

    /** The share of a guarded term's moves of its scales that are jumps, and their range. */
    private static final double JUMP_SHARE = 0.25;

    private static final double LEAST_JUMP = 0.001;
    private static final double MOST_JUMP = 1.5;

    /** Where the walk is. Its gamma means nothing. */
    final IndexParameters at;

    private final ChainTerm term;
    private final CurveSurrogate surrogate;
    private final Randomness random;
    private final Ledger ledger;
    /** Null for a curve that has no line. */
    private final @Nullable StepSize tau1Step;

    private final StepSize tau2Step;
    /** Null unless the prior of the scales has a spike, beside additive terms. */
    private final @Nullable Acceptance scaleJumps;

    private final IndexParameters candidate;
    private CurveStatistics statistics;
    private CurveStatistics proposedStatistics;
    private CurveMarginal marginal;
    private CurveMarginal proposedMarginal;
    private double logDensity;
    private double dispersion;

    public MarginalWalk(ChainContext context, ChainTerm term, CurveSurrogate surrogate, Ledger ledger) {
        this.term = term;
        this.surrogate = surrogate;
        this.ledger = ledger;
        random = context.random();
        tau1Step = term.curvePrior().missingAxes() == 2 ? null : ledger.stepSize(term.nameOf("tau1"), SCALE_STEP);
        tau2Step = ledger.stepSize(term.nameOf("tau2"), SCALE_STEP);
        scaleJumps =
                term.design().guard() != null && term.design().prior().scales().size() > 1
                        ? ledger.acceptance(term.nameOf("tau_jump"))
                        : null;
        at = term.newParameters();
        candidate = term.newParameters();
        statistics = new CurveStatistics(term.curvePrior());
        proposedStatistics = new CurveStatistics(term.curvePrior());
        marginal = new CurveMarginal(term.curvePrior());
        proposedMarginal = new CurveMarginal(term.curvePrior());
    }

    public void startAt(IndexParameters from, double phi) {
        dispersion = phi;
        at.set(from);
        surrogate.statistics(at, dispersion, statistics);
        marginal.reduce(statistics, at.tau2);
        logDensity = logDensity(marginal, at);
    }

    /** A step that changes the index, and so takes a pass over the rows. */
    public void move(IndexProposal proposal) {
        move(proposal, ShortStep.factor(random), null);
    }

    /** The same at a given scale. Decisions that must not count in the tuning of the proposal are made {@code apart}. */
    void move(IndexProposal proposal, double scale, @Nullable Acceptance apart) {
        ledger.countDirectionStep();
        candidate.set(at);
        double logHastings = proposal.propose(at, candidate, scale);
        Acceptance acceptance = apart == null ? proposal.acceptance() : apart;
        if (logHastings == Double.NEGATIVE_INFINITY) {
            acceptance.count(false);
            return;
        }
        surrogate.statistics(candidate, dispersion, proposedStatistics);
        proposedMarginal.reduce(proposedStatistics, candidate.tau2);
        double proposed = logDensity(proposedMarginal, candidate);
        // A chain that could find no start that is allowed moves freely until it meets one.
        if (acceptance.accepts(proposed - logDensity + logHastings) && (term.allows(candidate) || !term.allows(at))) {
            at.set(candidate);
            CurveStatistics old = statistics;
            statistics = proposedStatistics;
            proposedStatistics = old;
            adoptMarginal(proposed);
        }
    }

    /** Steps on tau1, tau2 and tau1 again. The order is a palindrome, so the three together are reversible. */
    public void moveScales() {
        if (scaleJumps != null && random.uniform() < JUMP_SHARE) {
            jumpScales(scaleJumps);
            return;
        }
        moveTau1();
        double before = at.tau2;
        double logStep = tau2Step.value() * random.normal();
        at.tau2 *= Math.exp(logStep);
        proposedMarginal.reduce(statistics, at.tau2);
        double proposed = logDensity(proposedMarginal, at);
        if (tau2Step.acceptance().accepts(proposed - logDensity + logStep)) {
            adoptMarginal(proposed);
        } else {
            at.tau2 = before;
        }
        moveTau1();
    }

    /** Draws both scales afresh, evenly in their logarithms, which takes a term between its spike and its slab in one step. */
    private void jumpScales(Acceptance acceptance) {
        if (Math.min(at.tau1, at.tau2) < LEAST_JUMP || Math.max(at.tau1, at.tau2) > MOST_JUMP) {
            return;
        }
        candidate.set(at);
        candidate.tau1 = LEAST_JUMP * Math.pow(MOST_JUMP / LEAST_JUMP, random.uniform());
        candidate.tau2 = LEAST_JUMP * Math.pow(MOST_JUMP / LEAST_JUMP, random.uniform());
        proposedMarginal.reduce(statistics, candidate.tau2);
        double proposed = logDensity(proposedMarginal, candidate);
        if (acceptance.accepts(
                proposed - logDensity + Math.log(candidate.tau1 * candidate.tau2 / (at.tau1 * at.tau2)))) {
            at.set(candidate);
            adoptMarginal(proposed);
        }
    }

    private void moveTau1() {
        if (tau1Step == null) {
            return;
        }
        double before = at.tau1;
        double logStep = tau1Step.value() * random.normal();
        at.tau1 *= Math.exp(logStep);
        double proposed = logDensity(marginal, at);
        if (tau1Step.acceptance().accepts(proposed - logDensity + logStep)) {
            logDensity = proposed;
        } else {
            at.tau1 = before;
        }
    }

    private double logDensity(CurveMarginal reduced, IndexParameters where) {
        return reduced.logDensity(where.tau1) + term.logPrior(where);
    }

    private void adoptMarginal(double value) {
        CurveMarginal old = marginal;
        marginal = proposedMarginal;
        proposedMarginal = old;
        logDensity = value;
    }

    /** The surrogate's statistics where the walk is. */
    CurveStatistics statistics() {
        return statistics;
    }

    public CurveSurrogate surrogate() {
        return surrogate;
    }

    double dispersion() {
        return dispersion;
    }
}
