package dev.bindex.internal.study;

import dev.bindex.Estimate;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.Predictions;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import dev.bindex.table.Columns;
import java.util.List;

/** Three arms: false claims where the effects are constant; and coverage and error where they vary, beside a fit of each pair. */
public final class ArmsExperiment {
    private static final Scenario SCENARIO = new Scenario(900, 5, true, false);
    private static final Doses DOSES = new Doses(3);

    private ArmsExperiment() {}

    /** Takes the number of trials. */
    public static void main(String[] args) {
        int trials = Replicates.count(args, 200);
        System.out.println("| constant effects | variation claimed | a check failed | averages covered |");
        for (Family family : List.of(Family.BINOMIAL, Family.GAUSSIAN)) {
            Replicates.print(family.name(), Replicates.average(trials, seed -> constant(family, seed)));
        }
        System.out.println(
                "| varying effects | variation claimed | patients covered | rmse | rmse of pairs | the first less the second |");
        Replicates.print("gaussian", Replicates.average(trials, ArmsExperiment::varying));
    }

    private static double[] constant(Family family, long seed) {
        Trial trial = SCENARIO.simulate(family, FollowUpPlan.USUAL, DOSES, seed, 0, -0.5)
                .trial();
        Summary summary =
                Replicates.model(family, Method.EXACT, seed).fit(trial).summary();
        double covered = 0;
        for (int arm = 1; arm <= 2; arm++) {
            covered += covers(summary.effects().get(arm - 1).averageEffect(), -0.5 * DOSES.of(arm)) / 2;
        }
        return new double[] {
            Replicates.indicator(summary.effectVaries()),
            Replicates.indicator(summary.checks().stream().anyMatch(check -> !check.passed())),
            covered
        };
    }

    private static double[] varying(long seed) {
        SimulatedTrial trial = SCENARIO.simulate(Family.GAUSSIAN, FollowUpPlan.USUAL, DOSES, seed, 1, 0);
        SimulatedTrial fresh = SCENARIO.withPatients(200).simulate(Family.GAUSSIAN, -seed);
        Model model = Replicates.model(Family.GAUSSIAN, Method.EXACT, seed);
        Fit together = model.fit(trial.trial());
        Predictions joint = together.predictor().predict(fresh.table());
        double[] sums = new double[3];
        for (int arm = 1; arm <= 2; arm++) {
            Columns pair = Columns.of("y", "a")
                    .index("x1", "x2", "x3", "x4", "x5")
                    .family(Family.GAUSSIAN)
                    .arms("0", String.valueOf(arm));
            Predictions apart =
                    model.fit(pair.encode(trial.table())).predictor().predict(fresh.table());
            for (int i = 0; i < joint.size(); i++) {
                double truth = DOSES.of(arm) * fresh.contrast()[i];
                Estimate estimate =
                        joint.get(i).orElseThrow().arms().get(arm).contrast().orElseThrow();
                sums[0] += covers(estimate, truth);
                sums[1] += Math.pow(estimate.mean() - truth, 2);
                sums[2] += Math.pow(apart.get(i).orElseThrow().contrast().mean() - truth, 2);
            }
        }
        double count = 2.0 * joint.size();
        double error = Math.sqrt(sums[1] / count);
        double ofPairs = Math.sqrt(sums[2] / count);
        return new double[] {
            Replicates.indicator(together.summary().effectVaries()), sums[0] / count, error, ofPairs, error - ofPairs
        };
    }

    private static double covers(Estimate estimate, double truth) {
        return Replicates.indicator(estimate.lower() <= truth && truth <= estimate.upper());
    }
}
