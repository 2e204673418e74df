package dev.bindex.internal.family;

import dev.bindex.Bindex;
import dev.bindex.Estimate;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Fits trials with tied times on short chains, and prints the table of docs/validation.md. The arguments are the number
 * of trials, their size, the log hazard ratio, and any schedules to keep to.
 */
public final class TiesExperiment {
    private TiesExperiment() {}

    public static void main(String[] args) {
        System.out.println("schedule,patients,effect,trials,bias,its se,covered,control risk's bias,its coverage,"
                + "claims variation,fails proportional_hazards,fails any check");
        for (Schedule schedule : Schedule.values()) {
            if (args.length == 3 || List.of(args).contains(schedule.name())) {
                study(schedule, Integer.parseInt(args[0]), Integer.parseInt(args[1]), Double.parseDouble(args[2]));
            }
        }
    }

    private static void study(Schedule schedule, int trials, int patients, double effect) {
        double[] sums = new double[8];
        for (int seed = 1; seed <= trials; seed++) {
            Trial trial = schedule.simulate(patients, effect, (schedule.name() + effect + seed).hashCode());
            Summary summary = Bindex.model(Family.SURVIVAL)
                    .chains(1)
                    .warmup(100)
                    .draws(400)
                    .threads(1)
                    .seed(seed)
                    .fit(trial)
                    .summary();
            double error = summary.averageEffect().mean() - effect;
            Estimate risk = summary.armOutcomes().orElseThrow().control();
            double trueRisk = schedule.controlRisk(trial, summary.horizon().orElseThrow());
            double[] figures = {
                error,
                error * error,
                covers(summary.averageEffect(), effect),
                risk.mean() - trueRisk,
                covers(risk, trueRisk),
                summary.effectVaries() ? 1 : 0,
                fails(summary, "proportional_hazards"),
                fails(summary, "")
            };
            Arrays.setAll(sums, k -> sums[k] + figures[k] / trials);
        }
        sums[1] = Math.sqrt((sums[1] - sums[0] * sums[0]) / (trials - 1));
        System.out.print(schedule + "," + patients + "," + effect + "," + trials);
        Arrays.stream(sums).forEach(mean -> System.out.printf(Locale.ROOT, ",%.3f", mean));
        System.out.println();
    }

    private static double covers(Estimate estimate, double truth) {
        return estimate.lower() <= truth && truth <= estimate.upper() ? 1 : 0;
    }

    private static double fails(Summary summary, String prefix) {
        return summary.checks().stream().anyMatch(check -> check.name().startsWith(prefix) && !check.passed()) ? 1 : 0;
    }
}
