package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;

/** Some of a trial's patients, and what the model says of each at its posterior mean. The arrays are never modified. */
public final class FittedValues {
    /** The contrast's level and slope; its curvature and direction are shrunk, and cost little more. */
    private static final int CONTRAST_DEGREES = 2;

    public final double[] outcome;
    public final double[] mean;
    /** A - pi. */
    public final double[] centredArm;

    final Trial trial;
    final OutcomeFamily family;
    /** Each patient's position in the trial, in rising order. */
    final int[] rows;

    final double[] treated;
    final double[] propensity;
    /** The linear predictor but for the contrast's part and any exposure. */
    final double[] baseline;

    final double[] contrast;
    final double[] contrastSd;
    /** What the family's variance function is multiplied by. */
    final double[] dispersion;

    private final double[] exposure;

    FittedValues(FittedTrial fit, int[] rows, double[] contrast, double[] contrastSd) {
        this.rows = rows;
        this.contrast = contrast;
        this.contrastSd = contrastSd;
        trial = fit.trial();
        family = fit.family();
        outcome = pick(trial.outcome(), rows);
        treated = pick(trial.treated(), rows);
        propensity = trial.propensity().isPresent()
                ? pick(trial.propensity().get(), rows)
                : filled(rows.length, fit.model().scaling().propensity());
        exposure = trial.exposure().isPresent() ? pick(trial.exposure().get(), rows) : filled(rows.length, 1);
        baseline = fit.baseline(rows);
        dispersion = fit.dispersion(treated);
        centredArm = new double[rows.length];
        mean = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {
            centredArm[i] = treated[i] - propensity[i];
            mean[i] = meanAt(i, baseline[i] + centredArm[i] * contrast[i]);
        }
    }

    static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }

    static double[] pick(DoubleBuffer column, int[] rows) {
        double[] picked = new double[rows.length];
        if (rows.length == column.limit()) {
            column.get(0, picked);
        } else {
            for (int i = 0; i < rows.length; i++) {
                picked[i] = column.get(rows[i]);
            }
        }
        return picked;
    }

    int size() {
        return rows.length;
    }

    /** A patient's expected outcome at some linear predictor. */
    double meanAt(int patient, double linearPredictor) {
        return family.link().mean(linearPredictor) * exposure[patient];
    }

    /** The family's variance function at a patient's fitted mean. */
    public double varianceFunction(int patient) {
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
        return Math.max(1, size() - trial.mainNames().size() - 1 - CONTRAST_DEGREES);
    }

    /** A covariate in raw units. */
    double[] covariate(String name) {
        return pick(trial.covariate(name), rows);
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
