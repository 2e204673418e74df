package dev.bindex.internal.sampler.start;

import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import org.jspecify.annotations.Nullable;

/** Finds the posterior mode of m at the likelihood's current contrast. */
public final class MainScoring extends Ascent {
    private final Likelihood likelihood;
    private final MainPrior prior;
    private final WeightedGram weightedGram;
    private final boolean weightsAreFixed;
    private final double[] unusedGradient;
    private double @Nullable [] gram;
    private double precision;

    public MainScoring(ChainContext context) {
        super(
                "the main effects",
                context.design().main().size(),
                context.design().family().isQuadratic());
        likelihood = context.likelihood();
        prior = context.design().mainPrior();
        weightedGram = WeightedGram.ofMain(context);
        weightsAreFixed = context.design().family().isQuadratic();
        unusedGradient = new double[context.design().main().size()];
    }

    public void score(double[] m, double phi, double tolerance, int maxSteps) {
        precision = 1 / phi;
        maximise(m, tolerance, maxSteps);
    }

    double logPrior(double[] m) {
        return prior.addGradient(m, MainPrior.EFFECT_SD, unusedGradient);
    }

    @Override
    double objective(double[] m) {
        return precision * likelihood.tryMain(m) + logPrior(m);
    }

    @Override
    void linearise(double[] m, double[] gradient) {
        likelihood.accept();
        for (int j = 0; j < m.length; j++) {
            gradient[j] = precision * likelihood.gradient()[j];
        }
        prior.addGradient(m, MainPrior.EFFECT_SD, gradient);
        if (gram == null || !weightsAreFixed) {
            gram = weightedGram.compute(likelihood.weight());
        }
        prior.posteriorPrecision(precision, gram, MainPrior.EFFECT_SD, information.matrix());
    }
}
