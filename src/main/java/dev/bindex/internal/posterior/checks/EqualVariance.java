package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.RowDependence;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds arms whose residuals differ in spread, by Levene's test. */
final class EqualVariance implements ModelCheck {
    private static final String NAME = "equal_variance";

    /** Chance gives a larger z in 1 trial in 500. */
    private static final double CLEAR = 3.1;

    /** Sds in a smaller ratio change no interval by much more than a tenth. */
    private static final double MATERIAL_RATIO = 1.15;

    /** Residuals count as at most this many times their arm's median, so that outliers are left to their own check. */
    private static final double FURTHEST = 8;

    /** The average's interval is in doubt if it should be this many times as wide. */
    private static final double MATERIAL_WIDENING = 1.1;

    private static final double MOST_LEVERAGE = 0.5;

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.patients.family.kind() == OutcomeKind.MEASUREMENT;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        double[] sizes = residualSizes(fit.patients);
        double[] uncapped = sizes.clone();
        capWithinArms(sizes, fit.patients);
        if (SmallVectors.dot(sizes, sizes) < SmallVectors.dot(uncapped, uncapped) / 2
                && !fit.patients.family.resistsOutliers()) {
            return Verdict.pass(
                    NAME, "Outliers make up most of the variance, and hide any difference between the arms.");
        }
        return fit.patients.splits.stream()
                .flatMap(split -> difference(fit, split, sizes, uncapped).stream())
                .max(Comparator.comparingDouble(Difference::z))
                .map(found -> failure(fit, found))
                .orElseGet(() -> Verdict.pass(NAME, "The arms' spreads do not clearly differ from the model's."));
    }

    /**
     * One arm's spread against that of the rest.
     *
     * @param ratio of the wider sd to the narrower
     * @param widening how many times as wide the interval of its effect should be
     */
    private record Difference(int arm, boolean wider, double z, double ratio, double widening) {}

    /** Nothing unless it is clear and material. */
    private static Optional<Difference> difference(CheckedFit fit, ArmSplit split, double[] sizes, double[] uncapped) {
        double[] inArm = split.inArm();
        double[] count = new double[2];
        double[] sum = new double[2];
        double[] squares = new double[2];
        for (int i = 0; i < sizes.length; i++) {
            int arm = (int) inArm[i];
            count[arm]++;
            sum[arm] += sizes[i];
            squares[arm] += sizes[i] * sizes[i];
        }
        double z = (sum[1] / count[1] - sum[0] / count[0])
                / Math.sqrt(varianceOfDifference(fit.patients, inArm, sizes, count, sum));
        int wider = z > 0 ? 1 : 0;
        double ratio = sdRatio(sizes, inArm, wider);
        // Arms with the variances that the model gives them may still differ in shape, which does its intervals no
        // harm.
        boolean onlyInShape =
                !fit.patients.family.resistsOutliers() && sdRatio(uncapped, inArm, wider) <= MATERIAL_RATIO;
        if (!(Math.abs(z) > ArmSplit.limit(CLEAR, fit.patients.splits.size()) && ratio > MATERIAL_RATIO)
                || onlyInShape) {
            return Optional.empty();
        }
        double share = count[wider] / sizes.length;
        double widening = Math.sqrt((squares[wider] * (1 - share) / share + squares[1 - wider] * share / (1 - share))
                / (squares[0] + squares[1]));
        return Optional.of(new Difference(split.arm(), wider == 1, Math.abs(z), ratio, widening));
    }

    /** One arm's root mean square over the other's. */
    private static double sdRatio(double[] sizes, double[] treated, int arm) {
        IntToDoubleFunction meanSquare = of -> IntStream.range(0, sizes.length)
                .filter(i -> treated[i] == of)
                .mapToDouble(i -> sizes[i] * sizes[i])
                .average()
                .orElse(0);
        return Math.sqrt(meanSquare.applyAsDouble(arm) / meanSquare.applyAsDouble(1 - arm));
    }

    /** Some patients may be noisier than others, which counts once for each of them and not for each of their rows. */
    private static double varianceOfDifference(
            FittedValues patients, double[] inArm, double[] sizes, double[] count, double[] sum) {
        double pooled = Moments.variance(sizes) * (1 / count[0] + 1 / count[1]);
        RowDependence rows = patients.groups.dependence(patients.weight);
        if (rows.clusters() == null) {
            return pooled;
        }

        // About each arm's own mean, or a real difference would count as noise, and few clusters could never show it.
        double[] parts = new double[sizes.length];
        for (int i = 0; i < parts.length; i++) {
            int arm = (int) inArm[i];
            parts[i] = (2 * arm - 1) * (sizes[i] - sum[arm] / count[arm]) / count[arm];
        }
        return Math.max(pooled, rows.varianceOfSum(parts));
    }

    private static Verdict failure(CheckedFit fit, Difference found) {
        double widening = found.widening();
        boolean two = fit.patients.arms() == 2;
        String own = two ? "treated arm" : "arm " + fit.whole.armName(found.arm());
        boolean tooNarrow = widening > MATERIAL_WIDENING;
        String effect;
        if (tooNarrow) {
            effect = String.format(
                    Locale.ROOT,
                    "Intervals should be about %.1f times as wide, TBI is too sure, and "
                            + "noise may pass for differences between patients.",
                    widening);
        } else if (widening < 1 / MATERIAL_WIDENING) {
            effect = "Intervals for the effect are wider than they need be, and TBI is too unsure.";
        } else {
            effect = "That hardly changes the average effect's interval, but it may mean that the effect varies with "
                    + "something that the model lacks.";
        }
        return new Verdict(
                NAME,
                tooNarrow ? Verdict.Harm.AVERAGE : Verdict.Harm.PATIENTS,
                "the outcome varies more in one arm than in the other",
                String.format(
                        Locale.ROOT,
                        "The arms' variances differ: the residual sd in the %s is %.1f times that in the %s.",
                        found.wider() ? own : two ? "control arm" : "other arms",
                        found.ratio(),
                        two ? "other" : found.wider() ? "others" : own),
                effect,
                remedy(fit));
    }

    private static Remedy remedy(CheckedFit fit) {
        return fit.extensions().varianceByArm()
                ? new Remedy("Each arm has its own variance already, so look for outliers.")
                : fit.refits().exact("").with(Setting.VARIANCE_BY_ARM);
    }

    /** The contrast follows a small arm's patients more closely, so each residual is corrected for its leverage. */
    private static double[] residualSizes(FittedValues patients) {
        double[] sizes = new double[patients.size()];
        double[] ofGroups = patients.groups.leverage(patients.weight);
        for (int i = 0; i < sizes.length; i++) {

            double leverage =
                    Math.min(MOST_LEVERAGE, ofGroups[i] + patients.effectVariance(i) / patients.dispersion[i]);
            sizes[i] = Math.abs(patients.pearsonResidual(i)) / Math.sqrt(1 - leverage);
        }
        return sizes;
    }

    private static void capWithinArms(double[] sizes, FittedValues patients) {
        double[] caps = Quantiles.byArm(sizes, patients, 0.5);
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = Math.min(FURTHEST * caps[(int) patients.arm[i]], sizes[i]);
        }
    }
}
