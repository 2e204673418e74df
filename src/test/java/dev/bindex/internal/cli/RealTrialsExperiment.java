package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.Summary;
import dev.bindex.internal.text.Text;
import dev.bindex.model.Method;
import java.nio.file.Path;
import java.util.Locale;

/** Fits each real trial at the defaults: by the exact method for several seeds, and by the paper's for one. */
public final class RealTrialsExperiment {
    private static final Path FOLDER = Path.of("target", "real-trial");

    private RealTrialsExperiment() {}

    public static void main(String[] args) {
        System.out.println("trial,method,seed,average_effect,sd,regression,max_rhat,min_ess_bulk,chain_seconds");
        for (RealTrial trial : RealTrial.values()) {
            for (int seed = 1; seed <= Integer.parseInt(args[0]); seed++) {
                print(trial, Method.EXACT, seed);
            }
            print(trial, Method.PAPER, 1);
        }
    }

    private static void print(RealTrial trial, Method method, int seed) {
        SmallTrial.succeed(trial.fit(FOLDER, " --force --quiet --method " + Text.name(method) + " --seed " + seed));
        Summary summary = Fit.open(FOLDER).summary();
        System.out.printf(
                Locale.ROOT,
                "%s,%s,%d,%.4g,%.3g,%s,%.4f,%.0f,%.1f%n",
                trial,
                method,
                seed,
                summary.averageEffect().mean(),
                summary.averageEffect().sd(),
                trial.regression,
                summary.maxRhat(),
                summary.minEss(),
                summary.warmupSeconds() + summary.samplingSeconds());
    }
}
