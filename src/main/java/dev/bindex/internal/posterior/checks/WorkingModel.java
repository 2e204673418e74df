package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.DirectionScan;

/**
 * The null model of a test of the contrast, and each patient's score for a change in it: the centred arm times the
 * residual. By randomisation the scores average zero for every kind of patient, whatever the main effects. Under a
 * logit or log link that needs the arm centred at its mean under the model's weights, and then holds to first order
 * in the main effects' error. So that this error is small, the fitted main effects gain the slopes and squares that they
 * clearly lack.
 */
final class WorkingModel {
    private static final int MOST_ROUNDS = 5;

    /** On a logit or log scale: scoring can overshoot by any amount, and a step this short has converged. */
    private static final double LONGEST_STEP = 1;

    private static final double SHORT_STEP = 0.1;

    /** Each patient's expected outcome. */
    final double[] mean;

    private final FittedValues fitted;
    private final double[] score;
    private final double[] information;

    private WorkingModel(FittedValues fitted, double[] contrast, double[][] covariates) {
        this.fitted = fitted;
        int size = fitted.size();
        mean = new double[size];
        score = new double[size];
        information = new double[size];
        double[] predictor = fitted.baseline.clone();
        addProducts(fitted.centredArm, contrast, predictor);
        evaluate(predictor);
        boolean moving = true;
        for (int round = 0; round < MOST_ROUNDS && moving; round++) {
            StagewiseFit fit = new StagewiseFit(score, information);
            fit.add(fitted.centredArm);
            moving = fit.addClearTerms(covariates);
            moving |= advance(predictor, fit.step);
            evaluate(predictor);
        }
        double[] arm = recentredArm(covariates);
        multiply(score, arm);
        multiply(information, arm);
        multiply(information, arm);
    }

    /** The model in which every patient has the same contrast. */
    static WorkingModel withCommonEffect(FittedValues fitted, Covariates covariates) {
        double[] common = FittedValues.filled(fitted.size(), Moments.mean(fitted.contrast));
        return new WorkingModel(fitted, common, covariates.columns());
    }

    /** The model in which the fitted contrast is right. */
    static WorkingModel withFittedEffect(FittedValues fitted, Covariates covariates) {
        return new WorkingModel(fitted, fitted.contrast, covariates.columns());
    }

    /** A scan for variation in the contrast that this model lacks. */
    DirectionScan scan(Covariates index) {
        return DirectionScan.forVariation(index.columns(), score, information);
    }

    /** How many times the model understates the variance of an estimate of the contrast. */
    double sandwichRatio() {
        double ratio = DirectionScan.sandwichRatio(score, information);
        return Double.isFinite(ratio) ? ratio : 1;
    }

    private void evaluate(double[] predictor) {
        for (int i = 0; i < predictor.length; i++) {
            mean[i] = fitted.meanAt(i, predictor[i]);
            score[i] = (fitted.outcome[i] - mean[i]) / fitted.dispersion[i];
            information[i] = fitted.family.variance(mean[i]) / fitted.dispersion[i];
        }
    }

    /** Takes a step, and says whether another is needed to converge. */
    private boolean advance(double[] predictor, double[] step) {
        if (fitted.family.isQuadratic()) {
            SmallVectors.addScaled(1, step, predictor);
            return false;
        }
        boolean far = false;
        for (int i = 0; i < step.length; i++) {
            predictor[i] += Math.max(-LONGEST_STEP, Math.min(LONGEST_STEP, step[i]));
            far |= Math.abs(step[i]) > SHORT_STEP;
        }
        return far;
    }

    /** What a weighted regression on the patient's risk, propensity and covariates leaves of the arm. */
    private double[] recentredArm(double[][] covariates) {
        double[] arm = fitted.centredArm.clone();
        double[] weighted = arm.clone();
        multiply(weighted, information);
        StagewiseFit fit = new StagewiseFit(weighted, information);
        fit.add(fitted.propensity);
        fit.add(fitted.baseline);
        fit.addClearTerms(covariates);
        SmallVectors.addScaled(-1, fit.step, arm);
        return arm;
    }

    private static void multiply(double[] values, double[] factors) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factors[i];
        }
    }

    private static void addProducts(double[] a, double[] b, double[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += a[i] * b[i];
        }
    }
}
