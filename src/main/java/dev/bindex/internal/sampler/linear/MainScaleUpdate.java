package dev.bindex.internal.sampler.linear;

import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.Parameters;

/**
 * Learns the prior sd of the linear main effects, in both parameterisations (Yu and Meng 2011): with the effects held,
 * which is good where the data fix them, and with the effects scaled along, which is good where they are near 0.
 */
public final class MainScaleUpdate implements Move {
    private static final int CENTRED_STEPS = 4;

    /** On the logarithm of the sd. */
    private static final StepSize.Range SCALING_STEP = new StepSize.Range(0.3, 0.4, 2);

    private final Likelihood likelihood;
    private final Randomness random;
    private final int[] effects;
    private final double[] m;
    private final Acceptance centred;
    private final StepSize scalingStep;

    public MainScaleUpdate(ChainContext context, Ledger ledger) {
        centred = ledger.acceptance("main.centred_sd");
        scalingStep = ledger.stepSize("main.noncentred_sd", SCALING_STEP);
        likelihood = context.likelihood();
        random = context.random();
        effects = context.design().mainPrior().usualEffects();
        m = new double[context.design().main().size()];
    }

    @Override
    public void run(Parameters point) {
        double squares = 0;
        for (int j : effects) {
            squares += point.m[j] * point.m[j];
        }
        for (int step = 0; step < CENTRED_STEPS; step++) {
            double logStep = 1.6 / Math.sqrt(1.0 + effects.length) * random.normal();
            double sd = point.mainSd * Math.exp(logStep);
            double logRatio = logPriorChange(point.mainSd, logStep)
                    - effects.length * logStep
                    + 0.5 * squares * (1 / (point.mainSd * point.mainSd) - 1 / (sd * sd));
            point.mainSd = centred.accepts(logRatio) ? sd : point.mainSd;
        }

        double logStep = scalingStep.value() * random.normal();
        double factor = Math.exp(logStep);
        SmallVectors.copy(point.m, m);
        for (int j : effects) {
            m[j] *= factor;
        }
        likelihood.startCandidate();
        likelihood.move(m);
        double change = (likelihood.evaluateCandidate() - likelihood.value()) / point.dispersion();
        if (scalingStep.acceptance().accepts(change + logPriorChange(point.mainSd, logStep))) {
            SmallVectors.copy(m, point.m);
            point.mainSd *= factor;
            likelihood.accept();
        }
    }

    /** Of the sd's logarithm, under its half-normal prior. */
    private static double logPriorChange(double sd, double logStep) {
        double z = sd / MainPrior.LEARNED_SD_SCALE;
        return logStep - 0.5 * z * z * Math.expm1(2 * logStep);
    }
}
