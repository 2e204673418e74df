package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A time to an event, right-censored, with proportional hazards. The linear predictor is a log hazard ratio against a
 * {@link BaselineHazard}. The sampler's outcome is the status, and the expected outcome is the risk by the horizon.
 */
final class Survival extends DescribedFamily {
    private static final FamilyWords WORDS = new FamilyWords("survival", "hazard", "hazard ratio", "log hazard ratio");

    private final BaselineHazard baseline;

    Survival(OutcomeShape shape) {
        super(OutcomeKind.TIME_TO_EVENT, Link.LOG, WORDS);
        baseline = new BaselineHazard(shape);
    }

    @Override
    public boolean isInPaper() {
        return false;
    }

    @Override
    public Optional<String> objectionTo(double value) {
        return value < 0 ? Optional.of("a time cannot be negative") : Optional.empty();
    }

    @Override
    public OutcomeShape shapeOf(Trial trial, double horizon) {
        return FollowUp.of(trial).shape(horizon);
    }

    @Override
    public OutcomeFamily withShape(OutcomeShape shape) {
        return new Survival(shape);
    }

    @Override
    public DoubleBuffer response(Trial trial) {
        return trial.status().orElseThrow();
    }

    @Override
    public Optional<BaselineHazard> baselineHazard() {
        return Optional.of(baseline);
    }

    @Override
    public List<FamilyParameter> parameters() {
        return baseline.parameters();
    }

    @Override
    public boolean interceptCarriesOver() {
        return false;
    }

    @Override
    public double initialIntercept(double sumOfOutcomes, double sumOfWeights) {
        return Math.log(sumOfOutcomes / sumOfWeights);
    }

    @Override
    public FamilyLikelihood newLikelihood(OutcomeRows rows, Kernels kernels, Randomness random) {
        return new HazardSteps(baseline, rows, kernels, random);
    }

    @Override
    public double mean(double[] parameters, double linearPredictor) {
        requireOneBaseline();
        return baseline.risk(parameters, 0, linearPredictor);
    }

    @Override
    public void toMeans(Kernels kernels, double[] parameters, double[] values, int rows) {
        requireOneBaseline();
        baseline.toRisks(kernels, parameters, new int[rows], values);
    }

    private void requireOneBaseline() {
        if (baseline.strata().size() > 1) {
            throw new IllegalStateException("A risk needs the row's stratum, which RowMeans takes.");
        }
    }

    @Override
    public double variance(double mean) {
        return mean;
    }

    /** An exponential time with this hazard. */
    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        return ZigguratSampler.Exponential.of(random).sample() / mean;
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        SurvivalPass pass = new SurvivalPass(kernels);
        double[] exposure = new double[RowMatrix.CHUNK];
        Arrays.fill(exposure, 1);
        return (y, eta, rows, score, weight, lanes) -> pass.run(y, eta, exposure, rows, score, weight, lanes);
    }

    @Override
    public SingleKernel singleKernel() {
        return (y, strip) -> Poisson.exposed(y, strip.first, strip);
    }
}
