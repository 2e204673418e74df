package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.RowScores;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.List;

/** Some of a trial's patients, and what the model says of each at its posterior mean. The arrays are never modified. */
public final class FittedValues {
    /** The contrast's level and slope; its curvature and direction are shrunk, and cost little more. */
    private static final int CONTRAST_DEGREES = 2;

    /** A - pi. */
    public final double[] centredArm;
    /** The derivative of each log likelihood in the linear predictor. */
    public final double[] score;
    /** The negative second derivative. */
    public final double[] weight;

    final Trial trial;
    final OutcomeFamily family;
    /** The posterior means of the family's own parameters. */
    final double[] parameters;
    /** Each patient's position in the trial, in rising order. */
    final int[] rows;

    final RowGroups groups;
    final double[] outcome;
    final double[] treated;
    final double[] propensity;
    /** The main effect, without the groups' intercepts. */
    final double[] baseline;

    final double[] contrast;
    final double[] contrastSd;
    /** What the gaps' levels add to the contrast, which is 0 on average over the trial. */
    final double[] gapLevels;
    /** The whole linear predictor but for any exposure. */
    final double[] predictor;
    /** For a measurement or a count, its expected value. */
    final double[] mean;
    /** What the family's variance function is multiplied by. */
    final double[] dispersion;

    private final double[] exposure;
    private final RowScores likelihood;

    FittedValues(FittedTrial fit, int[] rows, double[] contrast, double[] contrastSd) {
        this.rows = rows;
        this.contrast = contrast;
        this.contrastSd = contrastSd;
        trial = fit.trial();
        family = fit.family();
        parameters = fit.familyParameters();
        outcome = pick(trial.outcome());
        treated = pick(trial.treated());
        propensity = trial.propensity().isPresent()
                ? pick(trial.propensity().get())
                : RowVectors.filled(rows.length, fit.model().scaling().propensity());
        exposure = trial.exposure().isPresent() ? pick(trial.exposure().get()) : RowVectors.filled(rows.length, 1);
        groups = new RowGroups(fit, rows, treated);
        baseline = fit.baseline(rows);
        gapLevels = fit.gapLevels(rows);
        centredArm = new double[rows.length];
        dispersion = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            centredArm[i] = treated[i] - propensity[i];
            dispersion[i] = family.dispersionInArm(parameters, (int) treated[i]);
        }
        predictor = fixedPart(contrast);
        groups.add(groups.fittedIntercepts(), predictor);
        mean = meansAt(predictor);
        likelihood = new RowScores(family, trial, parameters, Kernels.scalar());
        score = new double[rows.length];
        weight = new double[rows.length];
        scoreAt(predictor, score, weight);
    }

    double[] pick(DoubleBuffer column) {
        return RowVectors.pick(column, rows);
    }

    int size() {
        return rows.length;
    }

    /** The linear predictor under some contrast, without the groups' intercepts or any exposure. */
    double[] fixedPart(double[] someContrast) {
        double[] sum = RowVectors.product(centredArm, someContrast);
        SmallVectors.addScaled(1, baseline, sum);
        return sum;
    }

    double[] meansAt(double[] linearPredictor) {
        double[] means = new double[rows.length];
        for (int i = 0; i < means.length; i++) {
            means[i] = family.link().mean(linearPredictor[i]) * exposure[i];
        }
        return means;
    }

    /** The family's pass is over the whole trial, in which the rows outside the sample are passed over. */
    void scoreAt(double[] linearPredictor, double[] scores, double[] weights) {
        double[] whole = new double[trial.size()];
        for (int i = 0; i < rows.length; i++) {
            whole[rows[i]] = exposure[i] == 1 ? linearPredictor[i] : linearPredictor[i] + Math.log(exposure[i]);
        }
        double[] wholeScores = new double[whole.length];
        double[] wholeWeights = new double[whole.length];
        likelihood.at(whole, wholeScores, wholeWeights);
        for (int i = 0; i < rows.length; i++) {
            scores[i] = wholeScores[rows[i]];
            weights[i] = wholeWeights[rows[i]];
        }
    }

    /** The scale of the linear predictor: the errors' for a measurement, and otherwise 1. */
    public double unit() {
        return Math.sqrt(family.dispersion(parameters));
    }

    /** The family's variance function at a patient's fitted mean. */
    double varianceFunction(int patient) {
        return Math.max(family.variance(mean[patient]), Double.MIN_NORMAL);
    }

    /** A patient's residual, in the model's sds. */
    double pearsonResidual(int patient) {
        return (outcome[patient] - mean[patient]) / Math.sqrt(dispersion[patient] * varianceFunction(patient));
    }

    /** Pearson's statistic for a dispersion of 1, over its degrees of freedom. */
    public double pearsonDispersion() {
        double pearson = 0;
        for (int i = 0; i < outcome.length; i++) {
            pearson += (outcome[i] - mean[i]) * (outcome[i] - mean[i]) / varianceFunction(i);
        }
        return pearson / degrees();
    }

    int degrees() {
        int intercepts = groups.any() ? (int) SmallVectors.sum(groups.leverage(weight)) : 0;
        return Math.max(1, size() - trial.mainNames().size() - 1 - CONTRAST_DEGREES - intercepts);
    }

    /** A covariate in raw units. */
    double[] covariate(String name) {
        return pick(trial.covariate(name));
    }

    /** Covariates on the model's scale. */
    public double[][] standardised(List<ColumnScale> scales) {
        double[][] columns = new double[scales.size()][];
        for (int j = 0; j < columns.length; j++) {
            columns[j] = covariate(scales.get(j).name());
            for (int i = 0; i < rows.length; i++) {
                columns[j][i] = scales.get(j).standardise(columns[j][i]);
            }
        }
        return columns;
    }
}
