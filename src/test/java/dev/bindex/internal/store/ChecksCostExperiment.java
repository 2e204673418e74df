package dev.bindex.internal.store;

import com.sun.management.OperatingSystemMXBean;
import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.internal.parallel.Workers;
import dev.bindex.model.Trial;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * The checks' share of a default fit's processor time, on one thread. The argument is the folder of any fit of the trial.
 * The first round is in a new JVM, as on the command line. Both count the compiler's time.
 */
public final class ChecksCostExperiment {
    private ChecksCostExperiment() {}

    public static void main(String[] args) {
        Path folder = Path.of(args[0]);
        Fit fit = Fit.open(folder);
        Trial trial = fit.trial().orElseThrow();
        StoredFit stored = FitFolder.read(folder);
        stored.trial();
        // A summary scores the patients too, so the checks do not pay for loading that code.
        fit.predictor().score(new double[1][trial.indexNames().size()], new double[1], new double[1], new double[1]);
        for (String round : List.of("new JVM", "again")) {
            double checks = seconds(() -> stored.checked(Workers.upTo(1)));
            double whole = seconds(() ->
                    Bindex.model(fit.model().family()).threads(1).fit(trial).summary());
            System.out.printf(
                    Locale.ROOT,
                    "%s: checks %.3f s, fit %.2f s, share %.1f%%%n",
                    round,
                    checks,
                    whole,
                    100 * checks / whole);
        }
    }

    private static double seconds(Runnable work) {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        long before = system.getProcessCpuTime();
        work.run();
        return (system.getProcessCpuTime() - before) / 1e9;
    }
}
