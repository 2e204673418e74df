package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.design.ArmChances;
import dev.bindex.internal.design.ColumnScale;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.RowScores;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Some of a trial's patients, and what the model says of each at its posterior mean. The arrays are never modified. */
public final class FittedValues {
    /** The contrast's level and slope; its curvature and direction are shrunk, and cost little more. */
    private static final int CONTRAST_DEGREES = 2;

    public final List<ArmSplit> splits;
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

    /** Each patient's arm, from 0. */
    final double[] arm;

    /** By arm and patient. */
    final double[][] chances;

    /** The main effect, without the groups' intercepts. */
    final double[] baseline;

    /** For each arm after the control, like the next two. */
    final double[][] contrasts;

    private final double[][] contrastSds;
    /** What the gaps' levels add to the contrast, which is 0 on average over the trial. */
    final double[][] gapLevels;
    /** What each patient's group adds to each contrast, where groups have their own effects. */
    private final double[][] groupEffects;

    /** The whole linear predictor but for any exposure. */
    final double[] predictor;
    /** For a measurement or a count, its expected value. */
    final double[] mean;
    /** What the family's variance function is multiplied by. */
    final double[] dispersion;

    private final double[] exposure;
    private final RowScores likelihood;

    FittedValues(FittedTrial fit, int[] rows, double[][] contrasts, double[][] contrastSds) {
        this.rows = rows;
        this.contrasts = contrasts;
        this.contrastSds = contrastSds;
        trial = fit.trial();
        family = fit.family();
        parameters = fit.familyParameters();
        outcome = pick(trial.outcome());
        arm = pick(trial.arm());
        chances = ArmChances.of(trial).ofRows(rows, 0, trial.arms().size());
        splits = ArmSplit.of(arm, chances);
        exposure = trial.exposure().isPresent() ? pick(trial.exposure().get()) : RowVectors.filled(rows.length, 1);
        groups = new RowGroups(fit, rows, arm);
        baseline = fit.baseline(rows);
        gapLevels = fit.gapLevels(rows);
        groupEffects = fit.groupEffects(rows);

        dispersion = new double[rows.length];
        for (int i = 0; i < rows.length; i++) {

            dispersion[i] = family.dispersionInArm(parameters, (int) arm[i]);
        }
        predictor = fixedPart(contrasts);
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

    int arms() {
        return chances.length;
    }

    /** The linear predictor under some contrasts and the groups' own effects, without the groups' intercepts or any exposure. */
    double[] fixedPart(double[][] someContrasts) {
        double[] sum = baseline.clone();
        for (int k = 0; k < someContrasts.length; k++) {
            for (int i = 0; i < sum.length; i++) {
                sum[i] += ((arm[i] == k + 1 ? 1 : 0) - chances[k + 1][i]) * (someContrasts[k][i] + groupEffects[k][i]);
            }
        }
        return sum;
    }

    /** Contrasts that are the same for every patient, at some centre of the fitted ones. */
    double[][] commonContrasts(ToDoubleFunction<double[]> centre, int patients) {
        return Stream.of(contrasts)
                .map(each -> RowVectors.filled(patients, centre.applyAsDouble(each)))
                .toArray(double[][]::new);
    }

    /** A patient's fitted effect of any arm against the control. */
    double effect(int patient, int ofArm) {
        return ofArm == 0 ? 0 : contrasts[ofArm - 1][patient];
    }

    /** What a patient's group adds to the effect of any arm against the control. */
    double groupEffect(int patient, int ofArm) {
        return ofArm == 0 ? 0 : groupEffects[ofArm - 1][patient];
    }

    /** For each patient, an effect of one arm against the others, which count by their chances. */
    double[] against(ArmSplit split, boolean ofGroups) {
        double[] effects = new double[size()];
        for (int i = 0; i < effects.length; i++) {
            for (int each = 1; each < arms(); each++) {
                effects[i] += ((each == split.arm() ? 1 : 0) - chances[each][i])
                        * (ofGroups ? groupEffect(i, each) : effect(i, each))
                        / (1 - split.chance()[i]);
            }
        }
        return effects;
    }

    /** These patients, parted by one of the trial's groupings. */
    Partition part(Groups grouping) {
        return Partition.of(Arrays.stream(rows).mapToLong(grouping::of).toArray());
    }

    /** The average effect of an arm against the others, which count by their shares. */
    double averageEffect(ArmSplit split) {
        double[] effects = new double[arms()];
        Arrays.setAll(effects, each -> each == 0 ? 0 : Moments.mean(contrasts[each - 1]));
        double[] shares = Stream.of(chances).mapToDouble(Moments::mean).toArray();
        return (effects[split.arm()] - SmallVectors.dot(shares, effects)) / (1 - shares[split.arm()]);
    }

    /**
     * The posterior variance of what a patient's arm adds to the linear predictor. It is found from one contrast's, as if each arm's
     * mean had a variance in inverse proportion to its chance.
     */
    double effectVariance(int patient) {
        int own = (int) arm[patient];
        double chance = chances[own][patient];
        double other = chances[own == 0 ? 1 : 0][patient];
        double sd = contrastSds[Math.max(0, own - 1)][patient];
        return (1 - chance) * sd * sd * other / (chance + other);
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
        return Math.max(1, size() - trial.mainNames().size() - 1 - CONTRAST_DEGREES * contrasts.length - intercepts);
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
