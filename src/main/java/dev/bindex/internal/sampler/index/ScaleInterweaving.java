package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;

/**
 * Updates tau1 and tau2 on the true likelihood, in both parameterisations (Yu and Meng 2011). The centred step holds gamma,
 * which is good where the data fix the curve. The non-centred step scales gamma along, which is good where they do not.
 */
public final class ScaleInterweaving implements Move {
    private static final int CENTRED_STEPS = 3;

    /** On the logarithm of a scale. */
    private static final StepSize.Range STEP = new StepSize.Range(0.5, 0.4, 4);

    private final Likelihood likelihood;
    private final Randomness random;
    private final ChainTerm term;
    private final CurvePrior prior;
    private final Acceptance centred;
    private final StepSize nonCentred;
    private final IndexParameters candidate;
    private final double[] unusedGradient;

    /** For a term whose curve has a line. */
    public ScaleInterweaving(ChainContext context, ChainTerm term, Ledger ledger) {
        this.term = term;
        likelihood = context.likelihood();
        random = context.random();
        prior = term.curvePrior();
        centred = ledger.acceptance(term.nameOf("centred_tau"));
        nonCentred = ledger.stepSize(term.nameOf("noncentred_tau"), STEP);
        candidate = term.newParameters();
        unusedGradient = new double[prior.size()];
    }

    @Override
    public void run(Parameters point) {
        for (int step = 0; step < CENTRED_STEPS; step++) {
            holdingCurve(term.in(point), true);
            holdingCurve(term.in(point), false);
        }
        scalingCurve(point, true);
        scalingCurve(point, false);
    }

    private void holdingCurve(IndexParameters at, boolean line) {
        int axes = line ? prior.curves() : prior.size() - 2 * prior.curves();
        double logStep = 1.6 / Math.sqrt(axes) * random.normal();
        double logRatio = scale(at, line, logStep)
                - axes * logStep
                + prior.addGradient(at.gamma, candidate.tau1, candidate.tau2, unusedGradient)
                - prior.addGradient(at.gamma, at.tau1, at.tau2, unusedGradient);
        if (centred.accepts(logRatio)) {
            at.set(candidate);
        }
    }

    private void scalingCurve(Parameters point, boolean line) {
        IndexParameters at = term.in(point);
        double logStep = nonCentred.value() * random.normal();
        double logRatio = scale(at, line, logStep);
        for (int k = (line ? 1 : 2) * prior.curves(); k < (line ? 2 * prior.curves() : prior.size()); k++) {
            SmallVectors.addScaled(
                    Math.expm1(logStep) * SmallVectors.dot(prior.axis(k), at.gamma), prior.axis(k), candidate.gamma);
        }
        likelihood.startCandidate();
        likelihood.move(term.position(), candidate);
        double change = likelihood.evaluateCandidate() - likelihood.value();
        if (nonCentred.acceptance().accepts(logRatio + change / point.dispersion())) {
            at.set(candidate);
            likelihood.accept();
        }
    }

    /** Makes a candidate with one tau scaled, and returns the change in the log prior of its logarithm. */
    private double scale(IndexParameters at, boolean line, double logStep) {
        candidate.set(at);
        candidate.tau1 *= line ? Math.exp(logStep) : 1;
        candidate.tau2 *= line ? 1 : Math.exp(logStep);
        return logStep + term.logPrior(candidate) - term.logPrior(at);
    }
}
