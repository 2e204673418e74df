package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.RowDependence;
import dev.bindex.internal.posterior.scan.RowVectors;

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
    private final double[] arm;
    private final RowDependence rows;

    private WorkingModel(FittedValues fitted, double[] contrast, double[][] covariates) {
        this.fitted = fitted;
        groups = fitted.groups;
        fixedPart = fitted.fixedPart(contrast);
        intercepts = groups.fittedIntercepts();
        score = new double[fitted.size()];
        weight = new double[fitted.size()];
        fitted.scoreAt(predictor(), score, weight);
        boolean moving = true;
        for (int round = 0; round < MOST_ROUNDS && moving; round++) {
            groups.settle(intercepts, score, weight);
            StagewiseFit fit = new StagewiseFit(score.clone(), weight, groups);
            fit.add(fitted.centredArm);
            moving = fit.addClearTerms(covariates);
            moving |= advance(fit.step) || (groups.any() && !fitted.family.isQuadratic());
            fitted.scoreAt(predictor(), score, weight);
        }
        arm = recentredArm(covariates);
        rows = groups.dependence(weight);
        RowVectors.multiply(score, arm);
    }

    /** The model in which every patient has the same contrast. */
    static WorkingModel withCommonEffect(FittedValues fitted, Covariates covariates) {
        double[] common = RowVectors.filled(fitted.size(), Moments.mean(fitted.contrast));
        SmallVectors.addScaled(1, fitted.gapLevels, common);
        return new WorkingModel(fitted, common, covariates.columns());
    }

    /** The model in which the fitted contrast is right. */
    static WorkingModel withFittedEffect(FittedValues fitted, Covariates covariates) {
        return new WorkingModel(fitted, fitted.contrast, covariates.columns());
    }

    /** A scan for variation in the contrast that this model lacks. */
    DirectionScan scan(Covariates index) {
        double[] information =
                rows.clusters() == null ? weight.clone() : groups.weigh(RowVectors.filled(arm.length, 1), weight);
        for (int i = 0; i < arm.length; i++) {
            information[i] = Math.abs(information[i]) * arm[i] * arm[i];
        }
        return DirectionScan.forVariation(index.columns(), score, information, rows);
    }

    /** How many times the model understates the variance of an estimate of the contrast. */
    double sandwichRatio() {
        double ratio = rows.varianceOfSum(score) / SmallVectors.dot(arm, groups.weigh(arm, weight));
        return Double.isFinite(ratio) ? ratio : 1;
    }

    /** The correlation of an estimate of the contrast with another estimate, given each row's part in the other's error. */
    double correlationWith(double[] influence) {
        double[] sum = influence.clone();
        SmallVectors.scale(1 / Math.sqrt(rows.varianceOfSum(influence)), sum);
        SmallVectors.addScaled(1 / Math.sqrt(rows.varianceOfSum(score)), score, sum);
        double correlation = rows.varianceOfSum(sum) / 2 - 1;
        return Double.isFinite(correlation) ? correlation : 0;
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
    private double[] recentredArm(double[][] covariates) {
        double[] recentred = fitted.centredArm.clone();
        StagewiseFit fit = new StagewiseFit(groups.weigh(recentred, weight), weight, groups);
        fit.add(fitted.propensity);
        fit.add(fitted.baseline);
        fit.addClearTerms(covariates);
        SmallVectors.addScaled(-1, fit.step, recentred);
        return recentred;
    }
}
