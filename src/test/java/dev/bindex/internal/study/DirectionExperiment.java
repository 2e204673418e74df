package dev.bindex.internal.study;

import dev.bindex.Parameter;
import dev.bindex.Summary;
import dev.bindex.internal.family.Families;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import java.util.List;

/** How well the direction is recovered, and how often the summary calls it determined. Argument: replicates. */
public final class DirectionExperiment {
    private DirectionExperiment() {}

    public static void main(String[] args) {
        int count = Replicates.count(args, 200);
        System.out.println("| method, family, n, p, effect | determined | cosine | determined, cosine under 0.5 |");
        for (Method method : Method.values()) {
            for (Family family : Family.values()) {
                if (method == Method.PAPER && !Families.of(family).isInPaper()) {
                    continue;
                }
                row(count, method, family, new Scenario(500, 2, true, false), 0);
                row(count, method, family, new Scenario(500, 10, true, true), 0);
                row(count, method, family, new Scenario(2000, 5, true, false), 0);
                row(count, method, family, new Scenario(500, 10, true, false), 1);
                row(count, method, family, new Scenario(2000, 5, true, false), 1);
                row(Math.max(2, count / 10), method, family, new Scenario(8000, 5, true, false), 1);
            }
        }
    }

    private static void row(int count, Method method, Family family, Scenario scenario, double strength) {
        Replicates.print(
                method + ", " + family + ", " + scenario.patients() + ", " + scenario.covariates() + ", "
                        + (strength == 0 ? "constant" : "varying"),
                Replicates.average(count, seed -> run(method, family, scenario, strength, seed)));
    }

    /** Whether the direction is called determined, its cosine with the truth, and whether it is wrongly called so. */
    static double[] run(Method method, Family family, Scenario scenario, double strength, long seed) {
        SimulatedTrial trial = scenario.simulate(family, seed, strength, strength == 0 ? -0.3 : 0);
        Summary summary =
                Replicates.model(family, method, seed).fit(trial.trial()).summary();
        List<Parameter> beta = summary.rawDirection();
        double product = 0;
        double squares = 0;
        for (int j = 0; j < beta.size(); j++) {
            double mean = beta.get(j).estimate().mean();
            product += mean * trial.direction()[j];
            squares += mean * mean;
        }
        double cosine = Math.abs(product) / Math.sqrt(squares);
        boolean determined = summary.directionDetermined();
        return new double[] {Replicates.indicator(determined), cosine, Replicates.indicator(determined && cosine < 0.5)
        };
    }
}
