package dev.bindex.internal.sampler.index;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import dev.bindex.internal.term.IndexRole;

/**
 * Updates tau1 and tau2 without the surrogate, in both parameterisations (Yu and Meng 2011): with gamma held, which is
 * good where the data fix the curve, and with gamma scaled along, which is good where they do not.
 */
final class ScaleInterweaving {
    private static final int CENTRED_STEPS = 3;

    private final Likelihood likelihood;
    private final Randomness random;
    private final CurvePrior prior;
    private final IndexParameters candidate;
    private final double[] unusedGradient;

    ScaleInterweaving(ChainContext context) {
        likelihood = context.likelihood();
        random = context.random();
        prior = new CurvePrior(context.design().basis());
        candidate = new Parameters(context.design()).leading();
        unusedGradient = new double[candidate.gamma.length];
    }

    void update(Parameters point) {
        IndexParameters term = point.leading();
        int curvatureAxes = term.gamma.length - 2;
        for (int step = 0; step < 2 * CENTRED_STEPS; step++) {
            boolean line = step % 2 == 0;
            int axes = line ? 1 : curvatureAxes;
            double logStep = 1.6 / Math.sqrt(axes) * random.normal();
            double logRatio = scale(term, line, logStep)
                    - axes * logStep
                    + prior.addGradient(term.gamma, candidate.tau1, candidate.tau2, unusedGradient)
                    - prior.addGradient(term.gamma, term.tau1, term.tau2, unusedGradient);
            if (random.accepts(logRatio)) {
                term.set(candidate);
            }
        }
        scaleWithCurve(point, true, random.normal());
        scaleWithCurve(point, false, (random.uniform() < 0.5 ? 1 : 0.25) * random.normal());
    }

    private void scaleWithCurve(Parameters point, boolean line, double logStep) {
        IndexParameters term = point.leading();
        double logRatio = scale(term, line, logStep);
        for (int k = line ? 1 : 2; k < (line ? 2 : term.gamma.length); k++) {
            SmallVectors.addScaled(
                    Math.expm1(logStep) * SmallVectors.dot(prior.axis(k), term.gamma), prior.axis(k), candidate.gamma);
        }
        double change = likelihood.tryContrast(candidate.beta, candidate.gamma) - likelihood.value();
        if (random.accepts(logRatio + change / point.dispersion())) {
            term.set(candidate);
            likelihood.accept();
        }
    }

    /** Makes a candidate with one tau scaled, and returns the change in the log prior of its logarithm. */
    private double scale(IndexParameters term, boolean line, double logStep) {
        candidate.set(term);
        candidate.tau1 *= line ? Math.exp(logStep) : 1;
        candidate.tau2 *= line ? 1 : Math.exp(logStep);
        return logStep
                + IndexRole.LEADING.logScalePrior(candidate.tau1, candidate.tau2)
                - IndexRole.LEADING.logScalePrior(term.tau1, term.tau2);
    }
}
