package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.ArmSplit;
import dev.bindex.internal.numeric.Partition;
import dev.bindex.internal.posterior.scan.RowVectors;
import dev.bindex.model.Groups;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Finds groups whose treatment effects differ by more than chance and their patients' covariates explain. */
final class EffectByGroup implements ModelCheck {
    static final String NAME = "effect_by_group";

    /** How often chance fails a grouping, by its groups' scatter and by their trend. */
    private static final double SCATTER_LEVEL = 0.007;

    private static final double TREND_LEVEL = 0.003;

    /** In the linear predictor's unit: the sd of effects to which the test is most sensitive. */
    private static final double TYPICAL_SD = 0.4;

    /** With less information than this on one side, the contrast does not vary there. */
    private static final double NEGLIGIBLE = 1e-6;

    /** The widest groups whose effects differ, but for any that the model gives effects of their own. */
    static Optional<Groups> differing(FittedValues patients) {
        List<Groups> candidates = patients.trial.groups().stream()
                .filter(groups ->
                        !patients.trial.effectBy().equals(Optional.of(groups)) && comparesArms(groups, patients))
                .sorted(Comparator.comparingInt(Groups::count))
                .toList();
        int tests = candidates.size() * patients.splits.size();
        return candidates.stream()
                .filter(groups -> patients.splits.stream()
                        .anyMatch(split -> new Scatter(patients, patients.part(groups), split).isClear(tests)))
                .findFirst();
    }

    private static boolean comparesArms(Groups groups, FittedValues patients) {
        return !ArmShares.fixArm(patients.part(groups), patients.arm);
    }

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.patients.trial.groups().stream().anyMatch(groups -> comparesArms(groups, fit.patients));
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        Groups differing = fit.differingGroups;
        Optional<String> allowed = fit.patients.trial.effectBy().map(groups -> Labels.quote(groups.name()));
        if (differing == null) {
            return Verdict.pass(
                    NAME,
                    "The effect does not clearly differ between groups"
                            + allowed.map(name -> ", beyond those of " + name + ", which each have their own")
                                    .orElse("")
                            + ".");
        }
        String name = Labels.quote(differing.name());
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the effect differs between the groups of " + name,
                "The treatment's effect differs between the " + Labels.count(differing.count(), "group") + " of " + name
                        + " by more than chance.",
                "The average effect's interval is too narrow for any other group, and whatever differs between these groups can pass for something that changes the effect.",
                allowed.isPresent()
                        ? new Remedy("Only one grouping can have effects of its own. Give the wider of the two to "
                                + Setting.EFFECT_BY
                                + ", and trust no covariate that differs only between the other's groups.")
                        : new Remedy("Give each its own effect, which makes the average that of a new one.")
                                .with(Setting.EFFECT_BY, differing.name()));
    }

    /**
     * Each group's score for a change in one arm's effect. Its variance is that under permutation of the arms among the
     * group's randomised units, which holds whatever the intercepts have taken up.
     */
    private static final class Scatter {
        private final FittedValues patients;
        private final Partition groups;
        private final double[] effect;

        /** Each row's arm less its group's mean of it. */
        private final double[] arm;

        private final double[] score;
        private final double[] information;
        private final double[] variance;
        private final double[] units;

        Scatter(FittedValues patients, Partition groups, ArmSplit split) {
            this.patients = patients;
            this.groups = groups;
            effect = patients.against(split, false);
            Partition whole = patients.groups.randomisedWhole();
            Partition unitOf = whole == null
                    ? Partition.of(
                            IntStream.range(0, groups.rows()).asLongStream().toArray())
                    : whole.and(groups);
            arm = split.centred().clone();
            double[] residuals = unitOf.sums(patients.score);
            units = new double[groups.count()];
            double[] armSums = new double[units.length];
            double[] residualSums = new double[units.length];
            for (int unit = 0; unit < residuals.length; unit++) {
                int group = groups.partOf(unitOf.firstRow(unit));
                units[group]++;
                armSums[group] += arm[unitOf.firstRow(unit)];
                residualSums[group] += residuals[unit];
            }
            Arrays.setAll(arm, i -> arm[i] - armSums[groups.partOf(i)] / units[groups.partOf(i)]);
            score = groups.sums(RowVectors.product(arm, patients.score));
            information = groups.sums(RowVectors.product(RowVectors.product(arm, arm), patients.weight));
            double[] armSquares = new double[units.length];
            double[] residualSquares = new double[units.length];
            double sandwich = 0;
            for (int unit = 0; unit < residuals.length; unit++) {
                int group = groups.partOf(unitOf.firstRow(unit));
                double ofArm = Math.pow(arm[unitOf.firstRow(unit)], 2);
                double ofResidual = Math.pow(residuals[unit] - residualSums[group] / units[group], 2)
                        / Math.max(1, units[group] - 1);
                armSquares[group] += ofArm;
                residualSquares[group] += ofResidual;
                sandwich += ofArm * ofResidual * units[group];
            }
            variance = RowVectors.product(armSquares, residualSquares);
            // Unequal arms with unequal variances are not exchangeable, and the sandwich says by how much.
            SmallVectors.scale(Math.max(1, sandwich / SmallVectors.sum(variance)), variance);
        }

        boolean isClear(int tests) {
            return scatter() < SCATTER_LEVEL / tests || trend() < TREND_LEVEL / tests;
        }

        /** The chance of so large a weighted sum of the squared scores, by Satterthwaite's approximation. */
        private double scatter() {
            double sum = 0;
            double mean = 0;
            double spread = 0;
            for (int g = 0; g < score.length; g++) {
                if (units[g] > 2) {
                    double weight = 1 / (Math.abs(information[g]) + Math.pow(TYPICAL_SD * patients.unit(), -2));
                    sum += weight * score[g] * score[g];
                    mean += weight * variance[g];
                    spread += Math.pow(weight * variance[g], 2) * 2 * (units[g] - 2) / (units[g] + 1);
                }
            }
            return spread > 0
                    ? ChiSquaredDistribution.of(2 * mean * mean / spread).survivalProbability(2 * sum * mean / spread)
                    : 1;
        }

        /**
         * The fitted contrast may have taken the groups' differences for a covariate's. Then it is right between the groups
         * and wrong within them, and this is the chance of so large a gap between its two slopes (Hausman 1978).
         */
        private double trend() {
            double[] rowInformation = RowVectors.product(RowVectors.product(arm, arm), patients.weight);
            double[] ofGroup = groups.sums(RowVectors.product(rowInformation, effect));
            double centre = SmallVectors.sum(ofGroup) / SmallVectors.sum(information);
            Arrays.setAll(ofGroup, g -> information[g] > 0 ? ofGroup[g] / information[g] - centre : 0);
            double[] within = new double[arm.length];
            Arrays.setAll(within, i -> effect[i] - centre - ofGroup[groups.partOf(i)]);
            double[] parts = RowVectors.product(RowVectors.product(within, arm), patients.score);
            double inside = SmallVectors.dot(RowVectors.product(within, within), rowInformation);
            double between = SmallVectors.dot(RowVectors.product(ofGroup, ofGroup), information);
            double gap = inside * SmallVectors.dot(ofGroup, score) - between * SmallVectors.sum(parts);
            double sd = Math.sqrt(inside
                            * inside
                            * Math.max(between, SmallVectors.dot(RowVectors.product(ofGroup, ofGroup), variance))
                    + between
                            * between
                            * Math.max(
                                    inside,
                                    patients.groups.dependence(patients.weight).varianceOfSum(parts)));
            return Math.min(inside, between) > NEGLIGIBLE
                    ? 2 * NormalDistribution.of(0, 1).survivalProbability(Math.abs(gap) / sd)
                    : 1;
        }
    }
}
