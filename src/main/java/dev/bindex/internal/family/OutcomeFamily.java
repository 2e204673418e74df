package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleBinaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The distribution of an outcome, given its linear predictor. The engine asks a family what it needs to know, and
 * never which one it is. Implementations are immutable.
 */
public interface OutcomeFamily {
    /** What parameters call the arms of a trial that has two. */
    List<String> TWO_ARMS = List.of("control", "treated");

    OutcomeKind kind();

    Link link();

    FamilyWords words();

    /** Why the family cannot have this value as an outcome, as in "a count cannot be negative"; or nothing. */
    default Optional<String> objectionTo(double value) {
        return Optional.empty();
    }

    /** Throws {@link dev.bindex.model.BadInputException} if outcomes that are each allowed cannot be fitted together. */
    default void checkTotal(double sumOfOutcomes) {}

    /** Why a new fit of this trial would mislead, with the remedy; or nothing. A saved fit is never refused for this. */
    default Optional<String> objectionToFitting(Trial trial) {
        return Optional.empty();
    }

    /** Whether the paper's method can fit it. */
    default boolean isInPaper() {
        return true;
    }

    /** Whether a measurement is standardised by its median and quartiles, so that outliers do not set the priors' scale. */
    default boolean resistsOutliers() {
        return false;
    }

    /** Whether the intercept means the same in another trial. It does not where it goes with the trial's own baseline or cuts. */
    default boolean interceptCarriesOver() {
        return true;
    }

    /**
     * What the family takes from a trial, or {@link dev.bindex.model.BadInputException} if the trial lacks it.
     *
     * @param horizon as the user gave it, or 0
     */
    default OutcomeShape shapeOf(Trial trial, double horizon) {
        return OutcomeShape.NONE;
    }

    /** The same family for one trial. Until it has its shape, a family can only describe itself and simulate. */
    default OutcomeFamily withShape(OutcomeShape shape) {
        return this;
    }

    /** The values that the pass takes as the outcome. */
    default DoubleBuffer response(Trial trial) {
        return trial.outcome();
    }

    default Optional<BaselineHazard> baselineHazard() {
        return Optional.empty();
    }

    default Optional<CutPoints> cutPoints() {
        return Optional.empty();
    }

    /** The labels of an ordered outcome's levels, lowest first; otherwise nothing. */
    default List<String> levels() {
        return cutPoints().map(CutPoints::levels).orElse(List.of());
    }

    /** The time by which risks are given, if the outcome is a time. */
    default OptionalDouble horizon() {
        return baselineHazard().stream().mapToDouble(BaselineHazard::horizon).findAny();
    }

    /** Whether the expected outcome needs the family's own baseline, and so is reported beside the contrast. */
    default boolean hasBaseline() {
        return baselineHazard().isPresent() || cutPoints().isPresent();
    }

    /** The expected outcome, given a draw's own parameters: the mean, the risk by the horizon or the expected rank. */
    default double mean(double[] parameters, double linearPredictor) {
        return link().mean(linearPredictor);
    }

    /** {@link #mean} of many linear predictors, in place. */
    default void toMeans(Kernels kernels, double[] parameters, double[] values, int rows) {
        link().toMeans(kernels, values, rows);
    }

    /** The pass over the rows, in the same form, vector or scalar, as these kernels, and at typical values of any parameters. */
    LikelihoodKernel kernel(Kernels kernels);

    /** The same pass in single precision, which only the vector kernels run. Any parameters of a row are in the strip. */
    SingleKernel singleKernel();

    /** Has any kernels compiled that its own parameters need beside {@link #kernel}. */
    default void rehearseOwnKernels() {}

    /** Whether the log likelihood is quadratic in the linear predictor, so that one scoring step reaches a mode. */
    default boolean isQuadratic() {
        return false;
    }

    /** A start for scoring the intercept, from the sums of the outcomes and of the weights at an intercept of 0. */
    default double initialIntercept(double sumOfOutcomes, double sumOfWeights) {
        return 0;
    }

    /** The family's own parameters, in the order of a draw. */
    default List<FamilyParameter> parameters() {
        return List.of();
    }

    /** The dispersion phi, by which the kernel's log likelihood, scores and weights are to be divided. */
    default double dispersion(double[] parameters) {
        return 1;
    }

    /** The dispersion of a patient in one arm. */
    default double dispersionInArm(double[] parameters, int arm) {
        return dispersion(parameters);
    }

    /** The family's part of one chain. */
    default FamilyLikelihood newLikelihood(OutcomeRows rows, Kernels kernels, Randomness random) {
        return new KernelLikelihood(rows, kernel(kernels), singleKernel());
    }

    /** The same family with a residual variance for each of these arms, if it has a residual variance. */
    default Optional<OutcomeFamily> withVarianceByArm(List<String> arms) {
        return Optional.empty();
    }

    default Optional<OutcomeFamily> withVarianceByArm() {
        return withVarianceByArm(TWO_ARMS);
    }

    /** The variance function: the outcome's variance at this mean, for a dispersion of 1. */
    double variance(double mean);

    /**
     * For a family whose upper tail is too long to be judged in sds: the chance of an outcome at least as high as the
     * second operand, when the mean is the first.
     */
    default Optional<DoubleBinaryOperator> upperTail(double[] parameters) {
        return Optional.empty();
    }

    /** Whether the mean fixes the variance, though real outcomes may vary more. */
    default boolean canBeOverdispersed() {
        return false;
    }

    /** Draws an outcome with this mean, for a dispersion of 1. */
    double simulate(double mean, UniformRandomProvider random);
}
