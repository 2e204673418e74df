package dev.bindex.internal.posterior.summary;

import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.design.Scaling;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;

/** How the patients' outcomes depart from the model at its posterior mean. */
final class Residuals {
    /** The 99% point of the normal distribution. */
    private static final double CLEAR_EXCESS = 2.326;

    /** Below this dispersion, intervals are less than a tenth too narrow. */
    private static final double MATERIAL_DISPERSION = 1.2;

    /** The contrast's level and slope; its curvature and direction are shrunk, and cost little more. */
    private static final int CONTRAST_DEGREES = 2;

    final double[] outcome;
    final double[] fitted;
    /** A - pi. */
    final double[] centredArm;
    /** The posterior mean of m. */
    final double[] mainEffects;

    private final PatientSample patients;
    private final OutcomeFamily family;

    Residuals(PatientSample patients, DrawSample sample, Scaling scaling, double[] meanContrast) {
        this.patients = patients;
        DrawLayout layout = sample.layout();
        family = layout.outcomeFamily();
        Trial trial = patients.trial();
        outcome = patients.of(trial.outcome());
        mainEffects = sample.means(layout.main().start(), layout.mainCount());
        centredArm = patients.of(trial.treated());
        double[] propensity = trial.propensity().map(patients::of).orElse(null);
        double[] exposure = trial.exposure().map(patients::of).orElse(null);
        double[] eta = new double[outcome.length];
        for (int j = 0; j < scaling.main().size(); j++) {
            double[] column = standardised(scaling.main().get(j));
            for (int i = 0; i < eta.length; i++) {
                eta[i] += mainEffects[j + 1] * column[i];
            }
        }
        fitted = new double[outcome.length];
        for (int i = 0; i < eta.length; i++) {
            centredArm[i] -= propensity == null ? scaling.propensity() : propensity[i];
            fitted[i] = family.link().mean(mainEffects[0] + eta[i] + centredArm[i] * meanContrast[i])
                    * (exposure == null ? 1 : exposure[i]);
        }
    }

    double[][] standardised(List<ColumnScale> scales) {
        return scales.stream().map(this::standardised).toArray(double[][]::new);
    }

    private double[] standardised(ColumnScale scale) {
        double[] column = patients.of(patients.trial().covariate(scale.name()));
        Arrays.setAll(column, i -> scale.standardise(column[i]));
        return column;
    }

    /** The family's variance function at a patient's fitted mean. */
    double variance(int patient) {
        return family.variance(fitted[patient]);
    }

    /** Pearson's statistic over its degrees of freedom. */
    double dispersion() {
        double pearson = 0;
        for (int i = 0; i < outcome.length; i++) {
            double residual = outcome[i] - fitted[i];
            pearson += residual * residual / Math.max(variance(i), Double.MIN_NORMAL);
        }
        return pearson / degrees();
    }

    /**
     * Whether counts vary materially and clearly more than Poisson ones. Pearson's statistic has little power where
     * counts are rare, and Dean and Lawless's where the curve has bent to fit the few largest, so either will do.
     */
    boolean overdispersed() {
        double excess = 0;
        double pearsonVariance = 0;
        for (int i = 0; i < outcome.length; i++) {
            excess += (outcome[i] - fitted[i]) * (outcome[i] - fitted[i]) - outcome[i];
            pearsonVariance += 2 + 1 / fitted[i];
        }
        double dispersion = dispersion();
        double pearson = (dispersion - 1) * degrees() / Math.sqrt(pearsonVariance);
        double deanLawless = excess / Math.sqrt(2 * SmallVectors.dot(fitted, fitted));
        return dispersion > MATERIAL_DISPERSION && Math.max(pearson, deanLawless) > CLEAR_EXCESS;
    }

    private int degrees() {
        return Math.max(1, outcome.length - mainEffects.length - CONTRAST_DEGREES);
    }
}
