package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.family.BaselineHazard;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.family.RowMeans;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.diagnostics.DrawSpread;
import dev.bindex.internal.posterior.prediction.ArmAverages;
import dev.bindex.internal.posterior.randomisation.DesignEstimate;
import dev.bindex.internal.text.Numbers;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Compares the model's average difference with one that trusts only the randomisation, so it needs no list of faults. */
final class AverageEffect implements ModelCheck {
    static final String NAME = "average_effect";

    /** The chance, on each side, of a gap that fails the check, over all the arms. */
    private static final double TAIL = 0.001;

    /** Priors and the chains' noise part the two by about this share of an sd, even where the data do not. */
    private static final double SLACK = 0.25;

    /** A 95% interval that should be this many times as wide covers under 89% of the time. */
    private static final double MATERIAL_WIDENING = 1.2;

    /** A sandwich sd is itself uncertain, so the limit rises by this over the root of its degrees of freedom. */
    private static final double SANDWICH_NOISE = 1.5;

    /** Residuals whose mean is this many standard errors from 0 show that the model's centre is not the mean. */
    private static final double OFF_CENTRE = 4;

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return !fit.designs.isEmpty();
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        boolean lags = fit.patients
                .family
                .baselineHazard()
                .filter(BaselineHazard::isHorizonBetweenVisits)
                .isPresent();
        List<String> both = new ArrayList<>();
        for (int arm = 1; arm < fit.patients.arms(); arm++) {
            both.add(both(fit, arm));
            Optional<Verdict> failure = failure(fit, arm, lags, both.get(arm - 1) + ".");
            if (failure.isPresent()) {
                return failure.get();
            }
        }
        String finding = lags
                ? "The horizon lies between visits, where the observed risks lag behind, so only the intervals' widths were compared: "
                : "Two estimates of the average difference agree: ";
        return Verdict.pass(NAME, finding + String.join("; ", both) + ".");
    }

    private static String both(CheckedFit fit, int arm) {
        DrawSpread model = fit.differences.get(arm - 1);
        DrawSpread second = fit.designs.get(arm - 1).difference();
        int decimals = Numbers.decimalsFor(Math.min(model.sd(), second.sd() > 0 ? second.sd() : model.sd()));
        return (fit.patients.arms() == 2 ? "" : "for " + fit.whole.armName(arm) + ", ") + "the model gives "
                + describe(model, decimals) + ", and the design-based estimate is " + describe(second, decimals);
    }

    /** What is wrong with one arm's difference from the control, if anything. */
    private static Optional<Verdict> failure(CheckedFit fit, int arm, boolean lags, String both) {
        DesignEstimate design = fit.designs.get(arm - 1);
        DrawSpread model = fit.differences.get(arm - 1);
        DrawSpread second = design.difference();
        // The sd that the model's estimate really has, by the sandwich of its own scores.
        double trueSd = model.sd() * Math.sqrt(fit.mended.sandwichRatio(arm));
        if (!lags && areApart(fit, arm, trueSd)) {
            return Optional.of(new Verdict(
                    NAME,
                    Verdict.Harm.AVERAGE,
                    "the model's average effect is not the one that randomisation gives",
                    "Two estimates of the average difference, on the outcome's own scale, are further apart than chance allows: "
                            + both,
                    "The second trusts no model, so the model's average effect may be biased, and each patient's with it.",
                    remedy(fit)));
        }
        // A model that is right may well be more precise than the design, and its own scores then bear that out.
        double widening = (isOffCentre(fit.patients) ? second.sd() : Math.min(second.sd(), trueSd)) / model.sd();
        if (widening > MATERIAL_WIDENING + SANDWICH_NOISE / Math.sqrt(design.degrees())) {
            return Optional.of(new Verdict(
                    NAME,
                    Verdict.Harm.AVERAGE,
                    "the model is too sure of the average effect",
                    "The interval for the average difference, on the outcome's own scale, is too narrow: " + both,
                    "It should be about " + Numbers.fixed(widening, 1) + " times as wide, and TBI is too sure.",
                    remedy(fit)));
        }
        return Optional.empty();
    }

    /** The two come from the same patients, so their gap varies far less than either. Their rows' parts show how much. */
    private static boolean areApart(CheckedFit fit, int arm, double trueSd) {
        DesignEstimate design = fit.designs.get(arm - 1);
        DrawSpread model = fit.differences.get(arm - 1);
        DrawSpread second = design.difference();
        FittedValues patients = fit.patients;
        double[] own = ownDifferences(patients, arm, true);
        double correlation = fit.mended.correlationWith(arm, patients.pick(DoubleBuffer.wrap(design.influence())));
        // With few events a sandwich can be far too small, and the design is never truly more precise than a right
        // model.
        double sd = Math.max(second.sd(), model.sd());
        double variance = (1 + SLACK * SLACK) * sd * sd + trueSd * trueSd - 2 * correlation * sd * trueSd;
        if (patients.trial.size() > ArmAverages.MOST_PATIENTS) {
            variance += Moments.variance(own) / ArmAverages.MOST_PATIENTS;
        }
        // The design counts some patients for more, such as those followed for longer, where the model counts all
        // alike. And it sees the trial's own groups, where the model speaks of a new one.
        double[] shares = Arrays.stream(patients.pick(DoubleBuffer.wrap(design.contrast())))
                .map(Math::abs)
                .toArray();
        double reweighting = SmallVectors.dot(shares, own) / SmallVectors.sum(shares)
                - Moments.mean(patients.trial.effectBy().isEmpty() ? own : ownDifferences(patients, arm, false));
        return Math.abs(second.mean() - model.mean() - reweighting)
                > design.quantile(TAIL / fit.designs.size()) * Math.sqrt(variance);
    }

    private static double[] ownDifferences(FittedValues patients, int arm, boolean inOwnGroups) {
        RowMeans means = new RowMeans(patients.family, RowMeans.strataOf(patients.trial, patients.rows));
        double[] differences = new double[patients.size()];
        for (int i = 0; i < differences.length; i++) {
            double control = patients.predictor[i]
                    - patients.effect(i, (int) patients.arm[i])
                    - patients.groupEffect(i, (int) patients.arm[i]);
            for (int each = 1; !inOwnGroups && each < patients.arms(); each++) {
                control += patients.chances[each][i] * patients.groupEffect(i, each);
            }
            differences[i] = means.mean(
                            patients.parameters,
                            i,
                            control + patients.effect(i, arm) + (inOwnGroups ? patients.groupEffect(i, arm) : 0))
                    - means.mean(patients.parameters, i, control);
        }
        return differences;
    }

    /** A model that resists outliers is more precise than the design about the mean only if the tails are symmetric. */
    static boolean isOffCentre(FittedValues patients) {
        if (!patients.family.resistsOutliers()) {
            return false;
        }
        double[] residuals = patients.outcome.clone();
        SmallVectors.addScaled(-1, patients.mean, residuals);
        return Math.abs(SmallVectors.sum(residuals)) > OFF_CENTRE * Math.sqrt(SmallVectors.dot(residuals, residuals));
    }

    private static Remedy remedy(CheckedFit fit) {
        if (!fit.patients.family.resistsOutliers()) {
            return new Remedy("For the average effect, go by the design-based estimate and its interval.");
        }
        return new Remedy(
                        "This family estimates the shift in a typical outcome, and discounts the extreme ones. If they "
                                + "are real and the mean matters, as it does for costs, estimate the difference in means instead.")
                .with(Setting.FAMILY, Families.usualFor(OutcomeKind.MEASUREMENT));
    }

    private static String describe(DrawSpread estimate, int decimals) {
        return Numbers.fixed(estimate.mean(), decimals) + " (" + Numbers.fixed(estimate.lower(), decimals) + " to "
                + Numbers.fixed(estimate.upper(), decimals) + ")";
    }
}
