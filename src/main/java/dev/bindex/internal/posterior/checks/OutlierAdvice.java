package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.ArmSplit;
import java.nio.DoubleBuffer;
import java.util.List;

/**
 * Says what some outliers do to a fit, and what to do about them. Discounting them is safe only where they are noise
 * that falls evenly about the rest. In a skewed outcome they are part of the mean, and may carry the whole effect.
 *
 * @param suspects the furthest first
 */
record OutlierAdvice(CheckedFit fit, List<Suspect> suspects) {
    private static final String CORRECT = "Correct any mistake in the data. If the values are right, ";

    /** Outliers that add less to the average effect's variance change its interval by under a tenth. */
    private static final double MATERIAL_VARIANCE = 0.2;

    /** Skewness by the 5%, 50% and 95% points. An exponential has 0.56, and 100 normal values have 0 with an sd of 0.1. */
    private static final double SKEWED = 0.2;

    /** With this many different values a tail is no slip or code, and a mean over it is near enough normal. */
    private static final int FULL_TAIL = 10;

    private static final double CLEAR_Z = 2;

    Verdict verdict(String name, String cause) {
        String fault =
                suspects.size() == 1 ? "one outcome lies far from the rest" : "some outcomes lie far from the rest";
        boolean keepMean =
                fit.widerFamily().map(Families::of).filter(this::wouldMislead).isPresent();
        Remedy remedy = keepMean
                ? new Remedy(
                        CORRECT + "they are part of the mean, and this fit estimates the difference in means. Keep it: "
                                + "a family with longer tails, or leaving them out, would estimate the effect on the typical "
                                + "outcome instead, which can be nil or the reverse.")
                : widening();
        if (keepMean && distinctOutcomes() >= FULL_TAIL) {
            return new Verdict(
                    name,
                    Verdict.Harm.PATIENTS,
                    "the outcome has a long tail",
                    cause,
                    "The average effect rests largely on this long tail, which can also bend the curve for similar patients.",
                    remedy);
        }
        return addedVariance() > MATERIAL_VARIANCE
                ? new Verdict(
                        name,
                        Verdict.Harm.AVERAGE,
                        fault,
                        cause,
                        "That pulls on every estimate, the average effect too, and distorts its interval.",
                        remedy)
                : new Verdict(
                        name,
                        Verdict.Harm.PATIENTS,
                        fault,
                        cause,
                        "That hardly changes the average effect, but can bend the curve for similar patients.",
                        remedy);
    }

    private Remedy widening() {
        return fit.widerFamily()
                .map(wider -> fit.refits()
                        .exact(CORRECT + "allow for longer tails."
                                + (Families.of(wider).resistsOutliers()
                                        ? " That estimates the effect on the typical outcome, and no longer on the mean, so do not if the extremes matter, as with costs."
                                        : ""))
                        .with(Setting.FAMILY, wider))
                .orElse(
                        new Remedy(
                                CORRECT
                                        + "keep them. A fit without those patients shows how much rests on them, but is no longer of the trial as randomised."));
    }

    /** Whether a family would discount the outliers where that moves the effect. */
    private boolean wouldMislead(OutcomeFamily wider) {
        return wider.resistsOutliers()
                && (areOneSided()
                        || favourAnArm()
                        || Math.abs(skewness()) > SKEWED
                        || wider.objectionToFitting(fit.patients.trial).isPresent());
    }

    private boolean areOneSided() {
        int count = suspects.size();
        long excess = Math.abs(2 * suspects.stream().filter(Suspect::above).count() - count);
        return count > 2 && (excess == count || excess > CLEAR_Z * Math.sqrt(count));
    }

    private boolean favourAnArm() {
        double limit = ArmSplit.limit(CLEAR_Z, fit.patients.splits.size());
        return fit.patients.splits.stream()
                .map(split -> pulls(split.arm()))
                .anyMatch(
                        pulls -> Math.abs(SmallVectors.sum(pulls)) > limit * Math.sqrt(SmallVectors.dot(pulls, pulls)));
    }

    /** The most that the outliers add to the variance of an arm's average effect, as a share. A small arm weighs more. */
    private double addedVariance() {
        return fit.patients.splits.stream()
                .mapToDouble(split -> {
                    double[] pulls = pulls(split.arm());
                    double share = share(split.arm());
                    return SmallVectors.dot(pulls, pulls) / (fit.patients.trial.size() * share * (1 - share));
                })
                .max()
                .orElseThrow();
    }

    /** Each outlier's residual times its centred indicator of an arm, in proportion to which it moves that arm's average effect. */
    private double[] pulls(int arm) {
        DoubleBuffer armOf = fit.patients.trial.arm();
        return suspects.stream()
                .mapToDouble(each -> ((armOf.get(each.row()) == arm ? 1 : 0) - share(arm))
                        * (each.above() ? each.size() : -each.size()))
                .toArray();
    }

    private double share(int arm) {
        return fit.whole.model().scaling().shares().get(arm);
    }

    private double skewness() {
        double[] residuals = fit.patients.outcome.clone();
        SmallVectors.addScaled(-1, fit.patients.mean, residuals);
        double low = Quantiles.of(residuals, 0.05);
        double high = Quantiles.of(residuals, 0.95);
        return (low + high - 2 * Quantiles.of(residuals, 0.5)) / (high - low);
    }

    private long distinctOutcomes() {
        DoubleBuffer outcome = fit.patients.trial.outcome();
        return suspects.stream()
                .mapToDouble(each -> outcome.get(each.row()))
                .distinct()
                .count();
    }
}
