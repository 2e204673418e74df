package dev.bindex.internal.sampler.linear;

import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.NormalLeapfrog;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.model.NumericalException;

/**
 * Hamiltonian Monte Carlo on m, with the surrogate's precision as its mass. One quarter turn is an independent draw from a
 * normal posterior with that precision. Where sparse levels or separation skew the posterior, warm-up cuts the turn into
 * shorter steps, which follow the true gradient.
 */
public final class LinearUpdate implements TermUpdate, NormalLeapfrog.Target {
    private static final double QUARTER_TURN = Math.PI / 2;

    /** A little past a quarter turn, successive draws lean to opposite sides, which offsets the rejections. */
    private static final double LONGEST_TURN = 1.85;

    private static final double TARGET_ACCEPTANCE = 0.75;
    private static final int MAX_LEAPFROG_STEPS = 12;

    /** Now and then a much shorter step frees a chain from a steep tail where the usual one always fails. */
    private static final double SHORT_STEP_SHARE = 0.06;

    private static final double SHORT_STEP_SCALE = 0.3;

    private final ChainContext context;
    private final StepSize angle = new StepSize(1, TARGET_ACCEPTANCE, LONGEST_TURN);

    private final Likelihood likelihood;
    private final MainPrior prior;
    private final Randomness random;
    private final Cholesky mass;
    private final NormalLeapfrog leapfrog;

    private double[] gram = new double[0];
    private double factoredPhi = Double.NaN;
    private double factoredSd;
    private double candidateLogPosterior;

    public LinearUpdate(ChainContext context) {
        this.context = context;
        likelihood = context.likelihood();
        prior = context.design().mainPrior();
        random = context.random();
        int size = context.design().main().size();
        mass = new Cholesky(size);

        leapfrog = new NormalLeapfrog(size, mass, this, random);
    }

    @Override
    public void use(Surrogate surrogate) {
        useGram(WeightedGram.ofMain(context).compute(surrogate.weight()));
    }

    /** Takes the lower triangle of the likelihood's information on m, for a dispersion of 1. */
    public void useGram(double[] information) {
        gram = information;
        factoredPhi = Double.NaN;
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        factorMass(point.dispersion(), point.mainSd);
        int leapfrogSteps =
                (int) Math.min(MAX_LEAPFROG_STEPS, Math.max(1, Math.round(0.9 * QUARTER_TURN / angle.value())));
        boolean shortened = random.uniform() < SHORT_STEP_SHARE;
        double turn = angle.value() * (shortened ? SHORT_STEP_SCALE : 1);
        SmallVectors.copy(point.m, leapfrog.position);
        double start = logPosterior(point.m, likelihood.value(), likelihood.gradient(), leapfrog.gradient);
        boolean accepted = leapfrog.run(start, turn, leapfrogSteps);
        if (accepted) {
            SmallVectors.copy(leapfrog.position, point.m);
            likelihood.accept();
        }
        if (adapting && !shortened) {
            angle.update(accepted);
        }
    }

    @Override
    public void closeWindow(boolean informative) {
        angle.restart();
    }

    @Override
    public void sync(StateCodec codec) {
        angle.sync(codec);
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
