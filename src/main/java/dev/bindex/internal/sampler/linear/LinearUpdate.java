package dev.bindex.internal.sampler.linear;

import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.NormalLeapfrog;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.NumericalException;

/**
 * Hamiltonian Monte Carlo on m, with the surrogate's precision as its mass. One quarter turn is an independent draw from a
 * normal posterior with that precision. Where sparse levels or separation skew the posterior, warm-up cuts the turn into
 * shorter steps, which follow the true gradient.
 */
public final class LinearUpdate implements Move, NormalLeapfrog.Target {
    private static final double QUARTER_TURN = Math.PI / 2;

    /** At its longest a turn is a little past a quarter, so that successive draws lean to opposite sides, which offsets the rejections. */
    private static final StepSize.Range TURN = new StepSize.Range(1, 0.77, 1.85);

    private static final int MAX_LEAPFROG_STEPS = 12;

    private final StepSize angle;
    private final Likelihood likelihood;
    private final MainPrior prior;
    private final Randomness random;
    private final Cholesky mass;
    private final NormalLeapfrog leapfrog;

    private double[] gram;
    private double factoredPhi = Double.NaN;
    private double factoredSd;
    private double candidateLogPosterior;

    /** Takes the lower triangle of the likelihood's information on m, for a dispersion of 1. */
    public LinearUpdate(ChainContext context, double[] information, Ledger ledger, String name) {
        gram = information;
        angle = ledger.stepSize(name, TURN);
        likelihood = context.likelihood();
        prior = context.design().mainPrior();
        random = context.random();
        int size = context.design().main().size();
        mass = new Cholesky(size);
        leapfrog = new NormalLeapfrog(size, mass, this, random);
    }

    /** Takes another information, which must not depend on m. */
    public void useGram(double[] information) {
        gram = information;
        factoredPhi = Double.NaN;
    }

    @Override
    public void run(Parameters point) {
        factorMass(point.dispersion(), point.mainSd);
        int leapfrogSteps =
                (int) Math.min(MAX_LEAPFROG_STEPS, Math.max(1, Math.round(0.9 * QUARTER_TURN / angle.value())));
        double turn = angle.value() * ShortStep.factor(random);
        SmallVectors.copy(point.m, leapfrog.position);
        double start = logPosterior(point.m, likelihood.value(), likelihood.gradient(), leapfrog.gradient);
        if (angle.acceptance().accepts(leapfrog.follow(start, turn, leapfrogSteps))) {
            SmallVectors.copy(leapfrog.position, point.m);
            likelihood.accept();
        }
    }

    private void factorMass(double phi, double sd) {
        if (phi != factoredPhi || sd != factoredSd) {
            prior.posteriorPrecision(1 / phi, gram, sd, mass.matrix());
            if (!mass.factor()) {
                throw new NumericalException("The precision of the main effects is not finite and positive definite.");
            }
            factoredPhi = phi;
            factoredSd = sd;
        }
    }

    /** Makes these effects the likelihood's candidate. */
    @Override
    public void moveTo(double[] m, double[] gradient) {
        candidateLogPosterior = logPosterior(m, likelihood.tryMain(m), likelihood.candidateGradient(), gradient);
    }

    @Override
    public double logDensity() {
        return candidateLogPosterior;
    }

    private double logPosterior(double[] m, double logLikelihood, double[] score, double[] gradient) {
        for (int j = 0; j < gradient.length; j++) {
            gradient[j] = score[j] / factoredPhi;
        }
        return logLikelihood / factoredPhi + prior.addGradient(m, factoredSd, gradient);
    }
}
