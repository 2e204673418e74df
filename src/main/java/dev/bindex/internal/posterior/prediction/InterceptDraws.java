package dev.bindex.internal.posterior.prediction;

import dev.bindex.internal.design.ArmChances;
import dev.bindex.internal.family.RowScores;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.internal.posterior.draws.GroupIntercepts;
import dev.bindex.internal.random.Randomness;
import dev.bindex.model.Groups;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Objects;

/**
 * Draws every group's intercept to go with a draw of the other parameters. An average over the trial needs their joint
 * distribution, but a chain keeps only each one's moments. So the intercepts start from those, independently, and then take
 * a few Gibbs scans on the trial's likelihood. That restores their skew, their dependence on the sd and the baseline, and
 * the way in which nested groupings offset each other. Not thread-safe.
 */
final class InterceptDraws {
    static final int SCANS = 3;

    /** On a ratio's scale, Newton's step from far below the mode can overshoot by any amount. */
    private static final double LONGEST_STEP = 1;

    private final DrawSample sample;
    private final Trial trial;
    private final int[] rows;
    private final Randomness random = new Randomness(0, 0);
    private final RowScores likelihood;
    private final double longestStep;
    private final double[][] intercepts;

    /** Each row's log exposure, and what its group's own effect adds at its posterior mean. */
    private final double[] offset;

    private final Point current;
    private final Point proposed;

    /** Each row's linear predictor, and the first and the negative second derivative of its log likelihood. */
    private final class Point {
        final double[] predictor = new double[rows.length];
        final double[] score = new double[rows.length];
        final double[] weight = new double[rows.length];

        void evaluate() {
            likelihood.at(predictor, score, weight);
        }
    }

    /** The scans need every row, so a sample of a very large trial's rows gets the start alone. */
    InterceptDraws(DrawSample sample, Trial trial, int[] rows) {
        this.sample = sample;
        this.trial = trial;
        this.rows = rows;
        likelihood =
                new RowScores(sample.layout().outcomeFamily(), trial, sample.familyParameters(0), Kernels.scalar());
        longestStep = sample.layout().outcomeFamily().link().givesRatio() ? LONGEST_STEP : Double.POSITIVE_INFINITY;
        intercepts = trial.groups().stream()
                .map(groups -> new double[groups.count()])
                .toArray(double[][]::new);
        DoubleBuffer exposure = trial.exposure().orElse(null);
        offset = Arrays.stream(rows)
                .mapToDouble(row -> exposure == null ? 0 : Math.log(exposure.get(row)))
                .toArray();
        ArmChances chances = ArmChances.of(trial);
        for (int arm = 1; arm <= sample.intercepts().effects().size(); arm++) {
            double[] effects = sample.intercepts().effectsOfRows(trial, rows, arm - 1);
            for (int i = 0; i < rows.length; i++) {
                offset[i] += ((trial.arm().get(rows[i]) == arm ? 1 : 0) - chances.of(rows[i], arm)) * effects[i];
            }
        }
        current = new Point();
        proposed = new Point();
    }

    /** Adds the intercepts to each arm's linear predictors, which are those of this draw. */
    void addTo(int draw, double[][] predictors) {
        start(draw);
        if (rows.length == trial.size()) {
            DoubleBuffer arm = trial.arm();
            Arrays.setAll(current.predictor, i -> predictors[(int) arm.get(i)][i] + offset[i]);
            addIntercepts(current.predictor);
            scan(draw);
        }
        for (double[] arm : predictors) {
            addIntercepts(arm);
        }
    }

    private void start(int draw) {
        double main = PatientIntercepts.mainDeparture(sample, draw);
        double effect = PatientIntercepts.effectDeparture(sample, draw);
        for (int k = 0; k < intercepts.length; k++) {
            GroupIntercepts.OfGrouping kept = sample.intercepts().groupings().get(k);
            Arrays.setAll(intercepts[k], g -> kept.at(g, main, effect, random.normal()));
        }
    }

    private void addIntercepts(double[] predictors) {
        for (int k = 0; k < intercepts.length; k++) {
            Groups groups = trial.groups().get(k);
            for (int i = 0; i < rows.length; i++) {
                predictors[i] += intercepts[k][groups.of(rows[i])];
            }
        }
    }

    /** The first scan accepts every proposal, since a large group that starts in a tail would seldom leave it. */
    private void scan(int draw) {
        likelihood.use(sample.familyParameters(draw));
        current.evaluate();
        int firstSd = draw * sample.layout().size()
                + Objects.requireNonNull(sample.layout().groupSd()).start();
        for (int scan = 0; scan < SCANS; scan++) {
            for (int k = 0; k < intercepts.length; k++) {
                double sd = sample.values()[firstSd + k];
                update(trial.groups().get(k), intercepts[k], 1 / (sd * sd), scan == 0);
            }
        }
    }

    /** A Newton proposal and a Metropolis decision for each group. */
    private void update(Groups groups, double[] values, double priorPrecision, boolean acceptAll) {
        Expansion from = new Expansion(groups, current, values, priorPrecision);
        double[] step = new double[values.length];
        Arrays.setAll(step, g -> from.newtonStep(g) + random.normal() / Math.sqrt(from.precision[g]));
        Arrays.setAll(proposed.predictor, i -> current.predictor[i] + step[groups.of(i)]);
        proposed.evaluate();
        double[] moved = values.clone();
        SmallVectors.addScaled(1, step, moved);
        Expansion to = new Expansion(groups, proposed, moved, priorPrecision);
        boolean[] accepted = new boolean[values.length];
        for (int g = 0; g < values.length; g++) {
            accepted[g] = acceptAll || random.accepts(from.logRatio(g, step[g], to));
            values[g] = accepted[g] ? moved[g] : values[g];
        }
        for (int i = 0; i < rows.length; i++) {
            if (accepted[groups.of(i)]) {
                current.predictor[i] = proposed.predictor[i];
                current.score[i] = proposed.score[i];
                current.weight[i] = proposed.weight[i];
            }
        }
    }

    /** The slope and the negative curvature of each group's log conditional density, at one point. */
    private final class Expansion {
        final double[] slope;
        final double[] precision;

        Expansion(Groups groups, Point point, double[] values, double priorPrecision) {
            slope = new double[values.length];
            precision = new double[values.length];
            SmallVectors.addScaled(-priorPrecision, values, slope);
            Arrays.fill(precision, priorPrecision);
            for (int i = 0; i < rows.length; i++) {
                slope[groups.of(i)] += point.score[i];
                precision[groups.of(i)] += Math.max(0, point.weight[i]);
            }
        }

        double newtonStep(int group) {
            return Math.max(-longestStep, Math.min(longestStep, slope[group] / precision[group]));
        }

        /** The change in log density is the slope's integral, by the trapezoidal rule with its end correction. */
        double logRatio(int group, double step, Expansion to) {
            double gain = step * (slope[group] + to.slope[group]) / 2
                    + step * step * (to.precision[group] - precision[group]) / 12;
            double forward = step - newtonStep(group);
            double back = -step - to.newtonStep(group);
            return gain
                    + (Math.log(to.precision[group] / precision[group])
                                    + precision[group] * forward * forward
                                    - to.precision[group] * back * back)
                            / 2;
        }
    }
}
