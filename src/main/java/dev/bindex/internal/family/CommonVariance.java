package dev.bindex.internal.family;

import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.parameter.ParameterBlock;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Normal errors with one variance, phi. Its prior is inverse-gamma, and so is its full conditional. */
class CommonVariance extends KernelLikelihood {
    static final int PRIOR_SHAPE = 1;
    static final double PRIOR_SCALE = 0.01;

    private final double shape;
    private final ContinuousSampler chiSquared;

    /** The kernel must give minus half the residual sum of squares, and the residuals as its scores. */
    CommonVariance(OutcomeRows rows, LikelihoodKernel kernel, SingleKernel single, Randomness random) {
        super(rows, kernel, single);
        shape = PRIOR_SHAPE + rows.shape().rows() / 2.0;
        chiSquared = random.chiSquared(2 * shape);
    }

    static FamilyParameter variance(String name, String title) {
        return new FamilyParameter(
                name,
                ParameterBlock.Units.VARIANCE,
                title,
                "inverse-gamma(" + PRIOR_SHAPE + ", " + PRIOR_SCALE + ")",
                1);
    }

    @Override
    public void draw(double[] parameters, Current current, boolean adapting) {
        parameters[0] = 2 * (PRIOR_SCALE - current.value()) / chiSquared.sample();
    }

    @Override
    public double maximise(double[] parameters, double value) {
        Arrays.fill(parameters, (PRIOR_SCALE - value) / (shape + 1));
        return -(shape + 1) * (1 + Math.log(parameters[0]));
    }
}
