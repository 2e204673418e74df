package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.Arrays;
import java.util.List;

/**
 * Learns how many scans a sweep has, and whether umbrellas are needed. A hard trial gets more, so that a draw is worth
 * about the same in every trial.
 */
final class ScanBudget {
    /** The autocorrelation time, in sweeps, that scans are added to reach. The default length needs about 6 or less. */
    private static final double SWEEP_TIME = 3.6;

    /** A second scan doubles the cost, and the worst of many estimates is too high, so it takes a longer time than that. */
    private static final double LONGEST_TIME_OF_ONE_SCAN = 5.5;

    /** One window is weak evidence against the others, since the slowest places are seldom visited. */
    private static final double LEAST_GROWTH = 0.6;

    private static final double MOST_GROWTH = 2.5;

    /** Past some cost a user is better served by a warning, and the choice to run on. */
    private static final int MOST_SCANS = 24;

    private static final long MOST_SCANNED_VALUES = 2_000_000;

    /** Beside additive terms, what is slow among many covariates is the passage between modes, which scans hardly hasten. */
    private static final int MOST_GUARDED_COVARIATES = 96;

    /** Modes of noise are expected if the chain takes this many scans to mix, or has this few patients for each covariate. */
    private static final double SLOW_SCANS = 10;

    private static final int FEW_PATIENTS = 30;

    /** An umbrella repeats its move about this many times, on average. */
    private static final int UMBRELLA_COST = 3;

    private final ChainContext context;
    private final Design design;
    private final Tuning tuning;
    private final List<TermWarmup> terms;
    private MixingMonitor monitor;

    ScanBudget(ChainContext context, Tuning tuning, List<TermWarmup> terms) {
        this.context = context;
        this.tuning = tuning;
        this.terms = terms;
        design = context.design();
        monitor = new MixingMonitor(context);
    }

    /** Takes the point after a sweep of a settled window. */
    void observe(Parameters point) {
        monitor.add(point);
        terms.forEach(term -> term.observe(point));
    }

    /** Ends a window. While nothing changes, the next adds to its estimate. */
    void closeWindow() {
        if (!monitor.hasEstimate()) {
            return;
        }
        double time = monitor.worstTime();
        int costBefore = scanCost();
        boolean expectsNoise = terms.size() > 1 || hasFewPatients() || time * tuning.scans > SLOW_SCANS;
        terms.forEach(term -> term.chooseUmbrella(expectsNoise));
        int cost = scanCost();
        double growth = Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, time / SWEEP_TIME));
        long affordable = Math.min(
                MOST_SCANS / terms.size(), MOST_SCANNED_VALUES / ((long) design.rows() * context.indexCount()));
        double wanted = tuning.scans == 1 && time < LONGEST_TIME_OF_ONE_SCAN
                ? 1
                : Math.ceil(tuning.scans * growth * costBefore / cost);
        int least = cost > 1 ? 2 : 1;
        long most = design.indexTerms().get(0).guard() == null
                ? Math.max(MOST_SCANS / 6, (int) affordable / cost)
                : Math.min(affordable + 2, MOST_GUARDED_COVARIATES / context.indexCount());
        int scans = (int) Math.max(least, Math.min(wanted, (double) most));
        if (scans != tuning.scans || cost != costBefore) {
            tuning.scans = scans;
            monitor = new MixingMonitor(context);
        }
    }

    private int scanCost() {
        return tuning.terms().stream().anyMatch(TermTuning::hasUmbrella) ? UMBRELLA_COST : 1;
    }

    /** For a yes-or-no outcome, only the patients with the rarer answer count. */
    private boolean hasFewPatients() {
        double patients = design.rows();
        if (design.family().kind() == OutcomeKind.EVENT) {
            double events = Arrays.stream(design.outcome())
                    .mapToDouble(SmallVectors::sum)
                    .sum();
            patients = Math.min(events, patients - events);
        }
        return patients <= FEW_PATIENTS * context.indexCount();
    }

    void sync(StateCodec codec) {
        monitor.sync(codec);
    }
}
