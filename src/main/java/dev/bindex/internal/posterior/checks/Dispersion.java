package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import java.util.Locale;

/** Finds counts that vary materially and clearly more than their mean allows. */
final class Dispersion implements ModelCheck {
    private static final String NAME = "dispersion";

    /** The 99.5% point of the normal distribution. */
    private static final double CLEAR_EXCESS = 2.576;

    /** Below this dispersion, intervals are less than a tenth too narrow. */
    private static final double MATERIAL = 1.2;

    /** A 0/1 outcome with an exposure is a censored time to an event, whose Pearson statistic means nothing. */
    static boolean hasCounts(FittedValues patients) {
        return patients.family.kind() == OutcomeKind.COUNT && !isTimeToEvent(patients);
    }

    static boolean isTimeToEvent(FittedValues patients) {
        if (patients.trial.exposure().isEmpty()) {
            return false;
        }
        for (double outcome : patients.outcome) {
            if (outcome > 1) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.patients.family.canBeOverdispersed() && hasCounts(fit.patients);
    }

    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        double dispersion = fit.patients.pearsonDispersion();
        if (!(dispersion > MATERIAL && excess(fit.patients, dispersion) > CLEAR_EXCESS)) {
            return Verdict.pass(NAME, "The counts do not clearly vary more than the model allows.");
        }
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the counts vary more than the model allows",
                String.format(
                        Locale.ROOT,
                        "The counts are overdispersed: they vary %.1f times as much as the %s model allows.",
                        dispersion,
                        fit.patients.family.words().name()),
                String.format(
                        Locale.ROOT,
                        "Intervals should be about %.1f times as wide, TBI is too sure, and noise may pass for differences between patients.",
                        Math.sqrt(dispersion)),
                fit.refits().exact("").with(Setting.FAMILY, fit.widerFamily().orElseThrow()));
    }

    /**
     * A z for overdispersion. Pearson's statistic has little power where counts are rare, and Dean and Lawless's where
     * the curve has bent to fit the few largest, so this is the larger.
     */
    private static double excess(FittedValues patients, double dispersion) {
        double excess = 0;
        double pearsonVariance = 0;
        for (int i = 0; i < patients.size(); i++) {
            double residual = patients.outcome[i] - patients.mean[i];
            excess += residual * residual - patients.outcome[i];
            pearsonVariance += 2 + 1 / patients.varianceFunction(i);
        }
        double pearson = (dispersion - 1) * patients.degrees() / Math.sqrt(pearsonVariance);
        return Math.max(pearson, excess / Math.sqrt(2 * SmallVectors.dot(patients.mean, patients.mean)));
    }
}
