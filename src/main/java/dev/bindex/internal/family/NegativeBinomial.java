package dev.bindex.internal.family;

import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.random.Randomness;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.statistics.distribution.BetaDistribution;

/** A count with the log link, whose variance is mu + mu^2 / shape. */
final class NegativeBinomial extends Poisson {
    private static final FamilyWords WORDS =
            new FamilyWords("negative binomial", "rate", "rate ratio", "log rate ratio");

    private static final int SIMULATED_SHAPE = 2;

    NegativeBinomial() {
        super(WORDS);
    }

    @Override
    public boolean isInPaper() {
        return false;
    }

    @Override
    public List<FamilyParameter> parameters() {
        return CountShape.PARAMETERS;
    }

    @Override
    public FamilyLikelihood newLikelihood(OutcomeRows rows, Kernels kernels, Randomness random) {
        return new CountShape(rows, kernels, random);
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        return new NegativeBinomialPass(kernels);
    }

    @Override
    public SingleKernel singleKernel() {
        return new NegativeBinomialPass(Kernels.best());
    }

    @Override
    public boolean canBeOverdispersed() {
        return false;
    }

    @Override
    public Optional<DoubleBinaryOperator> upperTail(double[] parameters) {
        double shape = parameters[0];
        return Optional.of((mean, count) ->
                count < 1 ? 1 : BetaDistribution.of(count, shape).cumulativeProbability(mean / (mean + shape)));
    }

    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        double frailty = AhrensDieterMarsagliaTsangGammaSampler.of(random, SIMULATED_SHAPE, 1.0 / SIMULATED_SHAPE)
                .sample();
        return super.simulate(mean * frailty, random);
    }

    @Override
    public void rehearseOwnKernels() {
        KernelRehearsal.runForOwnParameters();
    }
}
