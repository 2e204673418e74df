package dev.bindex.internal.family;

import dev.bindex.internal.kernel.KernelRehearsal;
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

/** Ordered levels with proportional odds. The linear predictor is the log odds of a higher level, against {@link CutPoints}. */
final class Ordinal extends DescribedFamily {
    private static final FamilyWords WORDS =
            new FamilyWords("ordinal", "odds of a higher level", "odds ratio", "log odds ratio");

    private static final double[] SIMULATED_CUTS = {-1.5, -0.5, 0.5, 1.5};

    private final CutPoints cuts;

    Ordinal(OutcomeShape shape) {
        super(OutcomeKind.LEVEL, Link.LOGIT, WORDS);
        cuts = new CutPoints(shape);
    }

    @Override
    public boolean isInPaper() {
        return false;
    }

    @Override
    public OutcomeShape shapeOf(Trial trial, double horizon) {
        return CutPoints.shapeOf(trial);
    }

    @Override
    public OutcomeFamily withShape(OutcomeShape shape) {
        return new Ordinal(shape);
    }

    @Override
    public DoubleBuffer response(Trial trial) {
        return DoubleBuffer.wrap(CutPoints.ranks(trial));
    }

    @Override
    public Optional<CutPoints> cutPoints() {
        return Optional.of(cuts);
    }

    @Override
    public List<FamilyParameter> parameters() {
        return cuts.parameters();
    }

    @Override
    public boolean interceptCarriesOver() {
        return false;
    }

    @Override
    public FamilyLikelihood newLikelihood(OutcomeRows rows, Kernels kernels, Randomness random) {
        return new CutSteps(cuts, rows, kernels, random);
    }

    @Override
    public double mean(double[] parameters, double linearPredictor) {
        return cuts.expectedRank(parameters, linearPredictor);
    }

    @Override
    public void toMeans(Kernels kernels, double[] parameters, double[] values, int rows) {
        cuts.toExpectedRanks(kernels, parameters, values, rows);
    }

    @Override
    public double variance(double mean) {
        return 1;
    }

    /** A rank from 1 to 5, where the mean is the inverse logit of the linear predictor. */
    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        double uniform = random.nextDouble();
        double latent = Math.log(mean * uniform / ((1 - mean) * (1 - uniform)));
        return 1
                + (double) Arrays.stream(SIMULATED_CUTS)
                        .filter(cut -> latent > cut)
                        .count();
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        OrdinalPass pass = new OrdinalPass(kernels);
        double[] bound = new double[RowMatrix.CHUNK];
        Arrays.fill(bound, 0.5);
        return (y, eta, rows, score, weight, lanes) -> pass.run(bound, bound, eta, rows, score, weight, lanes);
    }

    @Override
    public SingleKernel singleKernel() {
        return (y, strip) -> OrdinalPass.run(strip);
    }

    @Override
    public void rehearseOwnKernels() {
        KernelRehearsal.runForOwnParameters();
    }
}
