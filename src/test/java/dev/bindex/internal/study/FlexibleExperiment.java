package dev.bindex.internal.study;

import dev.bindex.Bindex;
import dev.bindex.Model;
import dev.bindex.Summary;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Locale;

/** Whether the flexible model converges at the defaults, and its processor time over the default model's. */
public final class FlexibleExperiment {
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private record Outcome(Summary summary, double seconds) {}

    private FlexibleExperiment() {}

    /** The argument is the number of trials of 1,000 by 10, which take turns at the authors' four shapes; or "sparse". */
    public static void main(String[] args) {
        System.out.println("trial,converged,least_ess,largest_rhat,seconds,default_seconds");
        if (args[0].equals("sparse")) {
            Trial trial = new Scenario(2000, 200, false, false)
                    .simulate(Family.BINOMIAL, 1)
                    .trial();
            print("2000x200", fit(Bindex.model(Family.BINOMIAL).sparse(true), trial), Double.NaN);
            return;
        }
        for (int seed = 1; seed <= Integer.parseInt(args[0]); seed++) {
            Trial trial = new Scenario(1000, 10, seed % 2 == 0, seed % 4 > 1)
                    .simulate(Family.BINOMIAL, seed)
                    .trial();
            Model model = Bindex.model(Family.BINOMIAL).seed(seed);
            print(
                    "1000x10 seed " + seed,
                    fit(model.flexible(true), trial),
                    fit(model, trial).seconds());
        }
    }

    private static Outcome fit(Model model, Trial trial) {
        long start = THREADS.getCurrentThreadCpuTime();
        Summary summary = model.threads(1).fit(trial).summary();
        return new Outcome(summary, (THREADS.getCurrentThreadCpuTime() - start) * 1e-9);
    }

    private static void print(String trial, Outcome outcome, double defaultSeconds) {
        Summary summary = outcome.summary();
        System.out.printf(
                Locale.ROOT,
                "%s,%b,%.0f,%.4f,%.1f,%.1f%n",
                trial,
                summary.converged(),
                summary.minEss(),
                summary.maxRhat(),
                outcome.seconds(),
                defaultSeconds);
    }
}
