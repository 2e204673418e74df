package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Summary;
import dev.bindex.model.Family;

/** How often a fit at the defaults converges on simulated trials. Argument: replicates. */
public final class ConvergenceExperiment {
    private ConvergenceExperiment() {}

    public static void main(String[] args) {
        int count = Replicates.count(args, 40);
        System.out.println("| family, n, p, effect | converged | least bulk ESS | chain-seconds |");
        row(count, Family.BINOMIAL, new Scenario(500, 5, true, false), 1);
        row(count, Family.BINOMIAL, new Scenario(1000, 10, true, true), 1);
        row(count, Family.BINOMIAL, new Scenario(2000, 10, true, false), 1);
        row(count, Family.BINOMIAL, new Scenario(1000, 5, true, false), 0);
        row(count, Family.GAUSSIAN, new Scenario(500, 10, true, false), 1);
        row(count, Family.POISSON, new Scenario(500, 10, true, false), 1);
    }

    private static void row(int count, Family family, Scenario scenario, double strength) {
        Replicates.print(
                family + ", " + scenario.patients() + ", " + scenario.covariates() + ", "
                        + (strength == 0 ? "none" : "varying"),
                Replicates.average(count, seed -> {
                    Summary summary = Bindex.model(family)
                            .threads(1)
                            .fit(scenario.simulate(family, seed, strength, 0).trial())
                            .summary();
                    return new double[] {
                        Replicates.indicator(summary.converged()),
                        summary.minEss(),
                        summary.warmupSeconds() + summary.samplingSeconds()
                    };
                }));
    }
}
