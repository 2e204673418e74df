package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Finds outcomes far beyond the model's tails. It names lines and never values, since a report may be passed on. */
final class Outliers implements ModelCheck {
    private static final String NAME = "outliers";

    /** The chance that a trial with normal errors has a residual past the limit. */
    private static final double LEVEL = 0.002;

    /** In sds. Real outcomes have tails a little heavier than the normal, and a residual nearer than this does no harm. */
    private static final double LEAST_LIMIT = 5;

    /** The residuals' scale comes from this quantile of their sizes, which for a normal is at the given sds. */
    private static final double SCALE_QUANTILE = 0.8;

    private static final double SCALE_SDS = 1.2816;

    /** That scale is as noisy as an sd from this share of the patients. */
    private static final double SCALE_EFFICIENCY = 0.6;

    /** Where the checks see only a sample, this many of the trial's highest and lowest outcomes are judged too. */
    private static final int EXTREMES = 100;

    /** A patient stands alone at this many times the limit and the next largest residual. */
    private static final double ALONE = 2.5;

    @Override
    public boolean appliesTo(CheckedFit fit) {
        OutcomeFamily family = fit.patients.family;
        return (family.kind() == OutcomeKind.MEASUREMENT && !family.resistsOutliers())
                || Dispersion.hasCounts(fit.patients);
    }

    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        Trial trial = fit.patients.trial;
        double limit = limit(trial.size(), fit.patients.degrees());
        double[] scales = scales(fit.patients, fit.patients.mean);
        double median = Quantiles.of(fit.patients.outcome, 0.5);
        List<Suspect> suspects =
                suspects(fit.patients, fit.patients.meansAt(fit.mended.predictor()), scales, limit, median);
        int[] unseen = fit.patients.size() < trial.size() ? extremesOutside(fit.patients) : new int[0];
        if (unseen.length > 0) {
            FittedValues extremes = fit.whole.at(unseen);
            suspects.addAll(suspects(extremes, extremes.mean, scales, limit, median));
        }
        if (suspects.isEmpty()) {
            suspects.addAll(followedByTheCurve(fit.patients, limit));
        }
        if (suspects.isEmpty()) {
            return Verdict.pass(NAME, "No outcome lies far beyond the model's tails.");
        }
        suspects.sort(Comparator.comparingDouble(Suspect::size).reversed());
        // A gross outlier drags the fit away from its neighbours, who are not to blame.
        double worst = suspects.get(0).size();
        suspects.removeIf(suspect -> suspect.ordinary() && suspect.size() < worst / 2);
        String cause = "In " + Labels.count(suspects.size(), "patient") + " the outcome lies more than " + (int) limit
                + " sds from what the model expects.";
        return new OutlierAdvice(fit, suspects)
                .verdict(NAME, cause)
                .pointingAt("Look at " + places(trial, suspects) + ".");
    }

    /** Bonferroni's limit, widened as Student's t is for a scale that was estimated. */
    private static double limit(int patients, int degrees) {
        double z = NormalDistribution.of(0, 1).inverseSurvivalProbability(LEVEL / (2.0 * patients));
        double nu = SCALE_EFFICIENCY * degrees;
        return Math.max(LEAST_LIMIT, Math.sqrt(nu * Math.expm1(z * z * (nu + 0.5) / (nu * nu))));
    }

    /** For each arm, the larger of its own scale and all the arms', since unequal variances have their own check. */
    private static double[] scales(FittedValues patients, double[] mean) {
        double[] sizes = new double[patients.size()];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = residualSize(patients, i, mean[i]);
        }
        double shrinkage = Math.sqrt((double) patients.degrees() / sizes.length);
        double pooled = Quantiles.of(sizes, SCALE_QUANTILE);
        double least = patients.family.kind() == OutcomeKind.COUNT ? 1 : Double.MIN_NORMAL;
        double[] scales = Quantiles.byArm(sizes, patients, SCALE_QUANTILE);
        for (int arm = 0; arm < scales.length; arm++) {
            scales[arm] = Math.max(least, Math.max(pooled, scales[arm]) / SCALE_SDS / shrinkage);
        }
        return scales;
    }

    /** A patient must be far from the mended mean too, since a curved prognosis has its own check. */
    private static List<Suspect> suspects(
            FittedValues patients, double[] mended, double[] scales, double limit, double median) {
        List<Suspect> suspects = new ArrayList<>();
        for (int i = 0; i < patients.size(); i++) {
            double scale = scales[(int) patients.arm[i]];
            double size = residualSize(patients, i, patients.mean[i]) / scale;
            if (size > limit && residualSize(patients, i, mended[i]) / scale > limit) {
                double outcome = patients.outcome[i];
                boolean ordinary = Math.abs(outcome - median) < Math.abs(outcome - patients.mean[i]) / 2;
                suspects.add(new Suspect(patients.rows[i], size, outcome > patients.mean[i], ordinary));
            }
        }
        return suspects;
    }

    /**
     * The curve can bend to fit one outlier at an end of the index, which leaves it no residual. Under a common effect
     * that patient stands alone, as the last of a real trend does not.
     */
    private static List<Suspect> followedByTheCurve(FittedValues patients, double limit) {
        double[] predictor =
                patients.fixedPart(patients.commonContrasts(contrast -> Quantiles.of(contrast, 0.5), patients.size()));
        patients.groups.add(patients.groups.fittedIntercepts(), predictor);
        double[] mean = patients.meansAt(predictor);
        double[] scales = scales(patients, mean);
        int furthest = 0;
        double largest = 0;
        double next = 0;
        for (int i = 0; i < mean.length; i++) {
            double size = residualSize(patients, i, mean[i]) / scales[(int) patients.arm[i]];
            next = Math.max(next, Math.min(size, largest));
            furthest = size > largest ? i : furthest;
            largest = Math.max(largest, size);
        }
        return largest > ALONE * Math.max(limit, next)
                ? List.of(new Suspect(
                        patients.rows[furthest], largest, patients.outcome[furthest] > mean[furthest], false))
                : List.of();
    }

    /** The variance is taken midway between outcome and mean, which makes a count's residual nearly normal. */
    private static double residualSize(FittedValues patients, int i, double mean) {
        Optional<DoubleBinaryOperator> tail = patients.family.upperTail(patients.parameters);
        if (tail.isPresent()) {
            return inUpperTail(tail.get(), mean, patients.outcome[i]);
        }
        double variance = patients.dispersion[i] * patients.family.variance((patients.outcome[i] + mean) / 2);
        return Math.abs(patients.outcome[i] - mean) / Math.sqrt(Math.max(variance, Double.MIN_NORMAL));
    }

    /** The normal residual that is as unlikely. It is costly, so 0 stands for it where even a Poisson count is ordinary. */
    private static double inUpperTail(DoubleBinaryOperator tail, double mean, double count) {
        if (count < mean + LEAST_LIMIT * Math.sqrt(mean)) {
            return 0;
        }
        double chance = Math.max(Double.MIN_NORMAL, Math.min(0.5, tail.applyAsDouble(mean, count)));
        return NormalDistribution.of(0, 1).inverseSurvivalProbability(chance);
    }

    private static int[] extremesOutside(FittedValues sample) {
        DoubleBuffer outcome = sample.trial.outcome();
        int size = outcome.limit();
        double[] values = new double[size];
        outcome.get(0, values);
        double low = Quantiles.of(values, (double) EXTREMES / size);
        double high = Quantiles.of(values, 1 - (double) EXTREMES / size);
        return IntStream.range(0, size)
                .filter(row -> (outcome.get(row) < low || outcome.get(row) > high)
                        && Arrays.binarySearch(sample.rows, row) < 0)
                .toArray();
    }

    private static String places(Trial trial, List<Suspect> suspects) {
        List<Integer> named = PatientPlaces.numbers(trial, suspects.stream().mapToInt(Suspect::row));
        return PatientPlaces.inWords(PatientPlaces.unit(trial), named, suspects.size() - named.size());
    }
}
