package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.posterior.diagnostics.Diagnostics;
import dev.bindex.internal.study.Doses;
import dev.bindex.internal.study.FollowUpPlan;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The processor time of an effective draw, warm-up included, when the same 2,000 patients are given more arms. */
public final class ArmsCostExperiment {
    private static final int DRAWS = 2000;
    private static final int PATIENTS = 50;

    private ArmsCostExperiment() {}

    /** Takes the number of trials, and then the numbers of arms. A first round is left to the JIT. */
    public static void main(String[] args) {
        System.out.println("seed,family,arms,cpu_ms,least_ess,ms_an_effective_draw");
        for (int seed = 0; seed <= Integer.parseInt(args[0]); seed++) {
            for (Family family : List.of(Family.BINOMIAL, Family.GAUSSIAN)) {
                for (int k = 1; k < args.length; k++) {
                    String row = measure(seed, family, Integer.parseInt(args[k]));
                    if (seed > 0) {
                        System.out.println(row);
                    }
                }
            }
        }
    }

    private static String measure(int seed, Family family, int arms) {
        Trial trial = new Scenario(2000, 10, true, false)
                .simulate(family, FollowUpPlan.USUAL, new Doses(arms), seed, 1, 0)
                .trial();
        Design design = Design.of(trial, ModelSettings.defaults(family, Method.EXACT, 1));
        long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        Run run = new Run(design, 1, DRAWS);
        double milliseconds = 1e-6 * (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
        double least = IntStream.range(0, arms - 1)
                .boxed()
                .flatMap(comparison -> Stream.of(run.contrasts(comparison, 0, PATIENTS)))
                .mapToDouble(
                        series -> new Diagnostics(DRAWS).summarise("", series).essBulk())
                .min()
                .orElseThrow();
        return String.format(
                Locale.ROOT, "%d,%s,%d,%.0f,%.0f,%.3f", seed, family, arms, milliseconds, least, milliseconds / least);
    }
}
