package dev.bindex.internal.family;

/** A measurement with the identity link. Its first parameter is the errors' squared scale, or its first two are the arms'. */
abstract class MeasurementFamily extends DescribedFamily {
    final boolean byArm;

    MeasurementFamily(FamilyWords words, boolean byArm) {
        super(OutcomeKind.MEASUREMENT, Link.IDENTITY, words);
        this.byArm = byArm;
    }

    @Override
    public double dispersion(double[] parameters) {
        return byArm ? VarianceByArm.dispersion(parameters) : parameters[0];
    }

    @Override
    public double dispersionInArm(double[] parameters, boolean treated) {
        return parameters[byArm && treated ? 1 : 0];
    }

    @Override
    public double variance(double mean) {
        return 1;
    }
}
