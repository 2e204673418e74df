package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.TSampler;

/** A measurement with t errors, whose degrees of freedom are learned, and the identity link. */
final class Student extends MeasurementFamily {
    private static final FamilyWords WORDS =
            new FamilyWords("Student t", "typical value", "difference", "difference in location");

    private static final int SIMULATED_DEGREES = 4;

    Student(List<String> arms) {
        super(WORDS, arms);
    }

    @Override
    public boolean isInPaper() {
        return false;
    }

    @Override
    public boolean resistsOutliers() {
        return true;
    }

    @Override
    public Optional<String> objectionToFitting(Trial trial) {
        return PointMass.collapsingScale(trial, !arms.isEmpty())
                .map(mass -> mass.describe()
                        + ". A Student t would shrink its scale onto them, take the rest as outliers, and "
                        + "lose the effect of treatment. For the difference in means, give "
                        + Setting.FAMILY.to(Families.usualFor(OutcomeKind.MEASUREMENT))
                        + ". An outcome with few values also suits "
                        + Setting.FAMILY.to(Families.usualFor(OutcomeKind.LEVEL))
                        + ", which estimates an odds ratio.");
    }

    @Override
    public List<FamilyParameter> parameters() {
        return Stream.concat(scales("squared scale of the errors").stream(), Stream.of(HeavyTails.DEGREES))
                .toList();
    }

    @Override
    public FamilyLikelihood newLikelihood(OutcomeRows rows, Kernels kernels, Randomness random) {
        return new HeavyTails(this, rows, kernels, random);
    }

    @Override
    public Optional<OutcomeFamily> withVarianceByArm(List<String> names) {
        return Optional.of(new Student(names));
    }

    @Override
    public double simulate(double mean, UniformRandomProvider random) {
        return mean + TSampler.of(random, SIMULATED_DEGREES).sample();
    }

    @Override
    public LikelihoodKernel kernel(Kernels kernels) {
        StudentPass pass = new StudentPass(kernels);
        double[] precision = new double[RowMatrix.CHUNK];
        Arrays.fill(precision, 1.0 / SIMULATED_DEGREES);
        return (y, eta, rows, score, weight, lanes) ->
                pass.run(y, eta, precision, SIMULATED_DEGREES + 1, rows, score, weight, lanes);
    }

    @Override
    public SingleKernel singleKernel() {
        return (y, strip) -> StudentPass.run(y, SIMULATED_DEGREES + 1, strip);
    }
}
