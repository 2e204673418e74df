package dev.bindex.internal.family;

import java.util.List;

/** A measurement with the identity link. Its first parameter is the errors' squared scale, or its first few are the arms'. */
abstract class MeasurementFamily extends DescribedFamily {
    /** The arms, if each has a scale of its own; otherwise none. */
    final List<String> arms;

    MeasurementFamily(FamilyWords words, List<String> arms) {
        super(OutcomeKind.MEASUREMENT, Link.IDENTITY, words);
        this.arms = List.copyOf(arms);
    }

    /** The squared scales, which have this title. */
    List<FamilyParameter> scales(String title) {
        if (arms.isEmpty()) {
            return List.of(CommonVariance.variance("phi", title));
        }
        return arms.stream()
                .map(arm -> CommonVariance.variance(
                        "phi[" + arm + "]",
                        title + " under " + (arms.equals(TWO_ARMS) && arm.equals("treated") ? "treatment" : arm)))
                .toList();
    }

    @Override
    public double dispersion(double[] parameters) {
        return arms.isEmpty() ? parameters[0] : VarianceByArm.dispersion(parameters, arms.size());
    }

    @Override
    public double dispersionInArm(double[] parameters, int arm) {
        return parameters[arms.isEmpty() ? 0 : arm];
    }

    @Override
    public double variance(double mean) {
        return 1;
    }
}
