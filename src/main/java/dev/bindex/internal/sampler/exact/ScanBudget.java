package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.index.Umbrella;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.Arrays;

/** How many scans a sweep has. Warm-up adds them where the posterior is hard, so that a draw is worth about the same in every trial. */
final class ScanBudget {
    /** The autocorrelation time, in sweeps, that scans are added to reach. The default length needs about 6 or less. */
    private static final double SWEEP_TIME = 4;
    /** A second scan doubles the cost, and the worst of many estimates is too high, so it takes a longer time than that. */
    private static final double LONGEST_TIME_OF_ONE_SCAN = 5.5;
    /** Under an umbrella a window is likely to have missed the slowest modes. */
    private static final double UMBRELLA_SWEEP_TIME = 3.3;

    /** A scan of several terms is dear, so there they are added only where convergence is in doubt. */
    private static final double SEVERAL_TERMS_SWEEP_TIME = 6;

    private static final double MOST_GROWTH = 2.5;
    /** One quiet window is weak evidence against the others, since the slowest places are seldom visited. */
    private static final double LEAST_GROWTH = 0.6;

    private static final int MAX_SCANS = 24;
    private static final long MAX_SCANNED_VALUES = 2_000_000;

    /** A diffuse direction gets an umbrella if it takes this many scans to mix, or has this few patients for each covariate. */
    private static final double SLOW_SCANS = 10;

    private static final int FEW_PATIENTS = 30;
    /** The weights make a sweep about this many times as long, on average. */
    private static final int UMBRELLA_COST = 3;

    private static final double MOST_WEIGHT = 30;
    /** However rough the curve, a sweep is expected to have at most this many times the usual limit of scans. */
    private static final double MOST_OVERRUN = 6;

    private final ChainContext context;
    private final Design design;
    private final IndexUpdate leading;
    private final Umbrella umbrella;

    private final UmbrellaLimits limits;

    private MixingMonitor monitor;
    private int scans = 1;

    /**
     * How scans are added under the umbrella, which depends on whether its coin repeats whole scans or one term.
     *
     * @param expectsNoise whether modes of noise are likely even if warm-up has met none
     */
    private record UmbrellaLimits(double sweepTime, boolean expectsNoise, int mostScans) {}

    ScanBudget(ChainContext context, IndexUpdate leading) {
        this.context = context;
        this.leading = leading;
        design = context.design();
        umbrella = leading.umbrella();
        limits = leading.repeatsItself()
                ? new UmbrellaLimits(SEVERAL_TERMS_SWEEP_TIME, true, mostScans())
                : new UmbrellaLimits(UMBRELLA_SWEEP_TIME, hasFewPatients(), Math.max(2, mostScans() / UMBRELLA_COST));
        monitor = new MixingMonitor(context);
    }

    /** The scans of a sweep, or of each repeat if {@link #endsSweep} says no. */
    int scans() {
        return scans;
    }

    boolean endsSweep(Parameters point) {
        return leading.repeatsItself() || umbrella.stops(point.leading(), context.random());
    }

    /** Takes the point after a sweep of a settled window. */
    void observe(Parameters point) {
        monitor.add(point);
        umbrella.observe(point.leading());
    }

    /** Ends a window. While nothing changes, the next adds to its estimate. */
    void closeWindow() {
        if (!leading.suitsUmbrella() && umbrella.isOpen()) {
            umbrella.close();
            change(Math.min(mostScans(), UMBRELLA_COST * scans));
        }
        if (!monitor.hasEstimate()) {
            return;
        }
        double time = monitor.worstTime();
        if (umbrella.isOpen()) {
            openUmbrella(grown(time / limits.sweepTime));
        } else if (leading.suitsUmbrella() && (limits.expectsNoise || time * scans > SLOW_SCANS)) {
            openUmbrella(grown(time / UMBRELLA_SWEEP_TIME) / UMBRELLA_COST);
            monitor = new MixingMonitor(context);
        } else {
            int wanted = scans == 1 && time < LONGEST_TIME_OF_ONE_SCAN ? 1 : grown(time / SWEEP_TIME);
            change(Math.max(leastScans(), Math.min(mostScans(), wanted)));
        }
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

    private int grown(double factor) {
        return (int) Math.ceil(scans * Math.max(LEAST_GROWTH, Math.min(MOST_GROWTH, factor)));
    }

    private void openUmbrella(int wanted) {
        int least = limits.expectsNoise ? Math.max(2, leastScans() / 2) : 1;
        change(Math.min(limits.mostScans, Math.max(least, wanted)));
        umbrella.open(Math.min(
                MOST_WEIGHT, MOST_OVERRUN * mostScans() * design.indexTerms().size() / scans));
    }

    private void change(int to) {
        if (to != scans) {
            scans = to;
            monitor = new MixingMonitor(context);
        }
    }

    /** With few patients for each covariate, the posterior has rare, deep modes of noise that a window may never meet. */
    private int leastScans() {
        return design.settings().extensions().sparse()
                ? 1
                : Math.max(1, Math.min(MAX_SCANS / 4, MAX_SCANS * context.indexCount() / design.rows()));
    }

    /** Past some cost a user is better served by a warning, and the choice to run on. */
    private int mostScans() {
        long affordable = MAX_SCANNED_VALUES / ((long) design.rows() * context.indexCount());
        return (int)
                Math.max(MAX_SCANS / 6, Math.min(MAX_SCANS / design.indexTerms().size(), affordable));
    }

    void sync(StateCodec codec) {
        monitor.sync(codec);
        scans = codec.sync(scans);
    }
}
