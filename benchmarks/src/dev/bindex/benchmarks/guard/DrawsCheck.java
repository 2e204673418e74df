package dev.bindex.benchmarks.guard;

import static dev.bindex.benchmarks.comparison.Averages.geometricMean;

import dev.bindex.benchmarks.comparison.ProbeJvm;
import dev.bindex.benchmarks.comparison.Scratch;
import dev.bindex.benchmarks.probe.PortableTrial;
import dev.bindex.benchmarks.probe.TimedFit;
import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Compares the effective draws that a sweep gives, which no timing shows. It takes the geometric mean of the bulk ESS
 * over the monitored quantities and the seeds, since the least ESS varies severalfold by chance. Each further
 * attempt triples the seeds.
 */
final class DrawsCheck implements GuardCheck {
    enum Subject {
        DRAWS_NARROW(new Scenario(2000, 10, true, false)),
        DRAWS_WIDE(new Scenario(500, 20, false, false));

        @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
        private final Scenario scenario;

        Subject(Scenario scenario) {
            this.scenario = scenario;
        }
    }

    private static final Family FAMILY = Family.BINOMIAL;
    private static final int CHAINS = 2;
    private static final int DRAWS = 1000;

    /** Fewer draws a sweep are a fair trade if the draws a second are no worse than this, which allows for noise. */
    private static final double FAIR_TRADE = 0.9;

    private final Subject subject;
    private final boolean planted;
    private final Thoroughness thoroughness;
    private final Scratch scratch;
    private final List<Yield> yieldsBefore = new ArrayList<>();
    private final List<Yield> yieldsNow = new ArrayList<>();

    private record Yield(double perSweep, double perSecond) {
        static Yield of(TimedFit fit, List<String> quantities) {
            double ess = geometricMean(quantities, fit.bulkEss()::get);
            return new Yield(ess / (double) fit.sweeps(), ess / fit.seconds());
        }
    }

    DrawsCheck(Subject subject, boolean planted, Thoroughness thoroughness, Scratch scratch) {
        this.subject = subject;
        this.planted = planted;
        this.thoroughness = thoroughness;
        this.scratch = scratch;
    }

    @Override
    public String name() {
        return subject.name();
    }

    @Override
    public GuardResult attempt(ProbeJvm before, ProbeJvm now) throws IOException {
        int last = Math.max(thoroughness.seeds(), 3 * yieldsNow.size());
        for (int seed = yieldsNow.size() + 1; seed <= last; seed++) {
            Path trial = scratch.hold(new PortableTrial(
                    FAMILY, subject.scenario.simulate(FAMILY, seed).trial()));
            ProbeJvm.Pending<TimedFit> pending = before.fit(trial, seed, CHAINS, DRAWS);
            TimedFit fitNow = now.fit(trial, seed, CHAINS, DRAWS).await();
            TimedFit fitBefore = pending.await();
            if (planted) {
                // The same seed gives the same draws again, so half of all the sweeps add nothing.
                fitNow = now.fit(trial, seed, CHAINS, DRAWS).await().after(fitNow);
            }
            List<String> shared = fitNow.bulkEss().keySet().stream()
                    .filter(quantity -> fitBefore.bulkEss().getOrDefault(quantity, 0.0) > 0)
                    .toList();
            yieldsBefore.add(Yield.of(fitBefore, shared));
            yieldsNow.add(Yield.of(fitNow, shared));
        }
        return judge();
    }

    private GuardResult judge() {
        double perSweep = geometricMean(yieldsNow, Yield::perSweep);
        double sweepRatio = perSweep / geometricMean(yieldsBefore, Yield::perSweep);
        double secondRatio = geometricMean(yieldsNow, Yield::perSecond) / geometricMean(yieldsBefore, Yield::perSecond);
        // Written so that NaN, the ESS of a chain that never moves, fails.
        boolean kept = sweepRatio >= 1 / thoroughness.limit();
        boolean failed = !kept && !(secondRatio >= FAIR_TRADE);
        String finding = kept ? "" : failed ? "FEWER DRAWS  " : "fewer draws from cheaper sweeps: ";
        String remark = String.format(Locale.ROOT, "%s%.2f times the draws a second", finding, secondRatio);
        return new GuardResult(name(), 1000 * perSweep, Double.NaN, sweepRatio, failed, remark);
    }
}
