package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.NumericalException;

/**
 * Hamiltonian Monte Carlo on m, with the surrogate's precision as its mass. Kicks of tan(angle / 2) and drifts of
 * sin(angle) make the leapfrog exact for a normal posterior with that precision, so one quarter turn is then an
 * independent Gibbs draw. Where sparse levels or separation skew the posterior, warm-up cuts the turn into shorter
 * steps, which follow the true gradient.
 */
public final class MainStep {
    private static final double QUARTER_TURN = Math.PI / 2;
    private static final double TARGET_ACCEPTANCE = 0.75;
    private static final int MAX_LEAPS = 12;

    /** Now and then a much shorter step frees a chain from a steep tail where the usual one always fails. */
    private static final double CAUTIOUS_SHARE = 0.06;

    private static final double CAUTIOUS_FACTOR = 0.3;

    final StepSize angle = new StepSize(1, TARGET_ACCEPTANCE, QUARTER_TURN);

    private final Likelihood likelihood;
    private final MainPrior prior;
    private final Randomness random;
    private final Cholesky mass;
    private final double[] position;
    private final double[] momentum;
    private final double[] force;
    private double[] gram = new double[0];
    private double factoredPhi = Double.NaN;

    MainStep(ChainContext context) {
        likelihood = context.likelihood();
        prior = context.design().mainPrior();
        random = context.random();
        int size = context.design().main().size();
        mass = new Cholesky(size);
        position = new double[size];
        momentum = new double[size];
        force = new double[size];
    }

    void use(Surrogate surrogate) {
        gram = surrogate.mainGram();
        factoredPhi = Double.NaN;
    }

    public void run(Parameters point, boolean adapting) {
        factorMass(point.phi);
        int leaps = (int) Math.min(MAX_LEAPS, Math.max(1, Math.round(0.9 * QUARTER_TURN / angle.value())));
        boolean cautious = random.uniform() < CAUTIOUS_SHARE;
        double turn = angle.value() * (cautious ? CAUTIOUS_FACTOR : 1);
        double drift = Math.sin(turn);
        double kick = drift / (1 + Math.cos(turn));
        SmallVectors.copy(point.m, position);
        random.fillNormal(momentum);
        double logPosterior = findForce(likelihood.value(), likelihood.gradient(), point.phi);
        double before = logPosterior - 0.5 * SmallVectors.dot(momentum, momentum);
        for (int leap = 0; leap < leaps; leap++) {
            SmallVectors.addScaled(kick, force, momentum);
            SmallVectors.copy(momentum, force);
            mass.solveUpper(force);
            SmallVectors.addScaled(drift, force, position);
            logPosterior = findForce(likelihood.tryMain(position), likelihood.candidateGradient(), point.phi);
            SmallVectors.addScaled(kick, force, momentum);
        }
        boolean accepted = random.accepts(logPosterior - 0.5 * SmallVectors.dot(momentum, momentum) - before);
        if (accepted) {
            SmallVectors.copy(position, point.m);
            likelihood.accept();
        }
        if (adapting && !cautious) {
            angle.update(accepted);
        }
    }

    private void factorMass(double phi) {
        if (phi != factoredPhi) {
            prior.posteriorPrecision(1 / phi, gram, mass.matrix());
            if (!mass.factor()) {
                throw new NumericalException("The precision of the main effects is not finite and positive definite.");
            }
            factoredPhi = phi;
        }
    }

    /** Sets the whitened gradient at the position, and returns the log posterior there. */
    private double findForce(double logLikelihood, double[] gradient, double phi) {
        for (int j = 0; j < force.length; j++) {
            force[j] = gradient[j] / phi;
        }
        double logPrior = prior.addGradient(position, force);
        mass.solveLower(force);
        return logLikelihood / phi + logPrior;
    }
}
