package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Groups;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The null model of a test of the contrast, and each patient's score for a change in it: the centred arm times the
 * residual. By randomisation the scores average zero for every kind of patient, whatever the main effects. Under a
 * logit or log link that needs the arm centred at its mean under the model's weights, and then holds to first order
 * in the main effects' error. So that this error is small, the fitted main effects gain the slopes and squares that they
 * clearly lack. Groups' intercepts are fitted afresh, or they would keep what they learned beside the fitted contrast.
 */
final class WorkingModel {
    private static final int MOST_ROUNDS = 5;

    /** In the linear predictor's unit: scoring can overshoot by any amount, and a step this short has converged. */
    private static final double LONGEST_STEP = 1;

    private static final double SHORT_STEP = 0.1;

    private final FittedValues fitted;
    private final RowGroups groups;
    private final double[] fixedPart;
    private final double[][] intercepts;
    private final double[] score;
    private final double[] weight;

    /** For each split of the arms, what is left of its indicator. */
    private final List<double[]> arms;

    private final RowDependence rows;

    private WorkingModel(FittedValues fitted, double[][] contrasts, double[][] covariates) {
        this.fitted = fitted;
        groups = fitted.groups;
        fixedPart = fitted.fixedPart(contrasts);
        intercepts = groups.fittedIntercepts();
        score = new double[fitted.size()];
        weight = new double[fitted.size()];
        fitted.scoreAt(predictor(), score, weight);
        boolean moving = true;
        for (int round = 0; round < MOST_ROUNDS && moving; round++) {
            groups.settle(intercepts, score, weight);
            StagewiseFit fit = new StagewiseFit(score.clone(), weight, groups);
            fitted.splits.forEach(split -> fit.add(split.centred()));
            moving = fit.addClearTerms(covariates);
            moving |= advance(fit.step) || (groups.any() && !fitted.family.isQuadratic());
            fitted.scoreAt(predictor(), score, weight);
        }
        arms = fitted.splits.stream().map(split -> recentred(split, covariates)).toList();
        rows = groups.dependence(weight);
    }

    /** The model in which every patient has the same contrast. */
    static WorkingModel withCommonEffect(FittedValues fitted, Covariates covariates) {
        double[][] common = fitted.commonContrasts(Moments::mean, fitted.size());
        for (int k = 0; k < common.length; k++) {
            SmallVectors.addScaled(1, fitted.gapLevels[k], common[k]);
        }
        return new WorkingModel(fitted, common, covariates.columns());
    }

    /** The model in which the fitted contrast is right. */
    static WorkingModel withFittedEffect(FittedValues fitted, Covariates covariates) {
        return new WorkingModel(fitted, fitted.contrasts, covariates.columns());
    }

    /** For each split of the arms, a scan for variation in its contrast that this model lacks. */
    List<DirectionScan> scans(Covariates index) {
        double[] left = rows.clusters() == null ? weight : groups.weigh(RowVectors.filled(weight.length, 1), weight);
        return arms.stream()
                .map(arm -> {
                    double[] information = new double[arm.length];
                    Arrays.setAll(information, i -> Math.abs(left[i]) * arm[i] * arm[i]);
                    return DirectionScan.forVariation(
                            index.columns(), RowVectors.product(score, arm), information, rows);
                })
                .toList();
    }

    /** For each split, the same test where these groups' effects differ. Whatever the model gave them is put back. */
    List<GroupedVariation> among(Groups grouping, Covariates index) {
        Partition parts = fitted.part(grouping);
        return IntStream.range(0, arms.size())
                .mapToObj(k -> {
                    double[] arm = arms.get(k);
                    double[] information = RowVectors.product(groups.weigh(arm, weight), arm);
                    Arrays.setAll(information, i -> Math.abs(information[i]));
                    double[] scores = RowVectors.product(information, fitted.against(fitted.splits.get(k), true));
                    SmallVectors.addScaled(1, RowVectors.product(score, arm), scores);
                    return new GroupedVariation(parts, scores, information, index.columns());
                })
                .toList();
    }

    RowDependence dependence() {
        return rows;
    }

    /** How many times the model understates the variance of an estimate of a contrast, on average over the splits. */
    double sandwichRatio() {
        return arms.stream().mapToDouble(this::sandwichRatio).average().orElseThrow();
    }

    /** The same for one arm against the control. */
    double sandwichRatio(int arm) {
        return sandwichRatio(against(arm));
    }

    private double sandwichRatio(double[] arm) {
        double ratio =
                rows.varianceOfSum(RowVectors.product(score, arm)) / SmallVectors.dot(arm, groups.weigh(arm, weight));
        return Double.isFinite(ratio) ? ratio : 1;
    }

    /** The correlation of an estimate of an arm's contrast with another estimate, given each row's part in the other's error. */
    double correlationWith(int arm, double[] influence) {
        double[] own = RowVectors.product(score, against(arm));
        double[] sum = influence.clone();
        SmallVectors.scale(1 / Math.sqrt(rows.varianceOfSum(influence)), sum);
        SmallVectors.addScaled(1 / Math.sqrt(rows.varianceOfSum(own)), own, sum);
        double correlation = rows.varianceOfSum(sum) / 2 - 1;
        return Double.isFinite(correlation) ? correlation : 0;
    }

    /** Each row's weight, up to a factor, in an estimate of one arm against the control. The other arms' rows have about none. */
    private double[] against(int arm) {
        if (arms.size() == 1) {
            return arms.get(0);
        }
        double[] weights = new double[score.length];
        SmallVectors.addScaled(1 / Moments.mean(fitted.chances[arm]), arms.get(arm), weights);
        SmallVectors.addScaled(-1 / Moments.mean(fitted.chances[0]), arms.get(0), weights);
        return weights;
    }

    /** The whole linear predictor but for any exposure. */
    double[] predictor() {
        double[] predictor = fixedPart.clone();
        groups.add(intercepts, predictor);
        return predictor;
    }

    /** Takes a step, which the intercepts follow, and says whether another is needed to converge. */
    private boolean advance(double[] step) {
        double unit = fitted.family.isQuadratic() ? Double.POSITIVE_INFINITY : fitted.unit();
        boolean far = false;
        for (int i = 0; i < step.length; i++) {
            double taken = Math.max(-LONGEST_STEP * unit, Math.min(LONGEST_STEP * unit, step[i]));
            fixedPart[i] += taken;
            score[i] -= weight[i] * taken;
            far |= Math.abs(step[i]) > SHORT_STEP * unit;
        }
        groups.settle(intercepts, score, weight);
        return far;
    }

    /** What a weighted regression on the patient's risk, propensity and covariates leaves of the arm. */
    private double[] recentred(ArmSplit split, double[][] covariates) {
        double[] recentred = split.centred().clone();
        StagewiseFit fit = new StagewiseFit(groups.weigh(recentred, weight), weight, groups);
        fit.add(split.chance());
        fit.add(fitted.baseline);
        fit.addClearTerms(covariates);
        SmallVectors.addScaled(-1, fit.step, recentred);
        return recentred;
    }
}
