package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.design.Extensions;
import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.sampler.group.GroupUpdates;
import dev.bindex.internal.sampler.index.CurveStep;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.index.TermExchange;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.linear.MainScaleUpdate;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sweep of the {@code exact} method: one or more Gibbs scans, each of which updates every term of the linear
 * predictor and then the family's own parameters. Warm-up runs in windows. After the first, the chain searches for
 * modes; after each later one, the terms tune themselves; and after every one, a new surrogate is frozen.
 */
public final class ExactSweep implements Sweep {
    /** The autocorrelation time, in sweeps, above which scans are added. The default length needs about 5 or less. */
    private static final double SWEEP_TIME = 4;

    private static final int MAX_SCANS = 24;
    private static final long MAX_SCANNED_VALUES = 2_000_000;

    private final ChainContext context;
    private final ExactStart start;
    private final Parameters point;
    private final IndexUpdate[] indices;

    private final GroupUpdates groups;
    private final TermUpdate[] terms;
    private final FamilyLikelihood family;
    private final WarmupSchedule schedule;
    private final List<Parameters> anchors = new ArrayList<>();
    private MixingMonitor monitor;
    private int scans = 1;

    public ExactSweep(ChainContext context, ExactStart start) {
        this(context, start, CurveStep.Correction.EXACT);
    }

    /** Any correction but the exact one gives a wrong sampler, for showing that calibration can tell. */
    public ExactSweep(ChainContext context, ExactStart start, CurveStep.Correction correction) {
        this.start = start;
        this.context = context;
        indices = new IndexUpdate[context.design().indexTerms().size()];
        Arrays.setAll(indices, term -> new IndexUpdate(context, term, correction));

        Extensions extensions = context.design().settings().extensions();
        groups = new GroupUpdates(context);
        List<TermUpdate> all = new ArrayList<>();
        for (int term = 0; term < indices.length; term++) {
            all.add(groups.ofIndex(term, indices[term]));
        }
        if (extensions.indices() > 1) {
            all.add(new TermExchange(context));
        }
        all.addAll(groups.ofMainEffects());
        if (extensions.sparse()) {
            all.add(new MainScaleUpdate(context));
        }
        all.addAll(groups.ofIntercepts());
        terms = all.toArray(TermUpdate[]::new);
        family = context.likelihood().family();
        monitor = new MixingMonitor(context);
        schedule = new WarmupSchedule(context.design());
        point = ExactStart.dispersed(context);
        anchors.add(point.copy());
        freeze();
    }

    @Override
    public void run(long sweepsBefore) {
        boolean adapting = sweepsBefore < context.design().settings().warmup();
        for (int scan = 0; scan < scans; scan++) {
            for (TermUpdate term : terms) {
                term.update(point, adapting);
            }
            family.draw(point.family, context.likelihood(), adapting);
        }
        if (adapting) {
            monitor.add(point);
            if (schedule.add(point, sweepsBefore + 1)) {
                closeWindow();
            }
        }
    }

    private void closeWindow() {
        if (schedule.isSettled() && monitor.hasEstimate()) {
            // More scans where the posterior is hard, so that a draw is worth about the same in every trial.
            scans = (int) Math.max(
                    leastScans(),
                    Math.min(mostScans(), Math.ceil(scans * Math.min(2.5, monitor.worstTime() / SWEEP_TIME))));
        }
        monitor = new MixingMonitor(context);
        for (TermUpdate term : terms) {
            term.closeWindow(schedule.isInformative());
        }
        boolean first = schedule.isFirst();
        anchors.clear();
        anchors.addAll(schedule.advance());
        if (first) {
            if (!context.design().settings().extensions().sparse()) {
                start.rescue(context, point);
                indices[0].useModes(start.modes());
            }
            anchors.clear();
            anchors.add(point.copy());
        }
        freeze();
    }

    /** With few patients for each covariate, the posterior has rare, deep modes of noise that a window may never meet. */
    private int leastScans() {
        return context.design().settings().extensions().sparse()
                ? 1
                : Math.max(
                        1,
                        Math.min(
                                MAX_SCANS / 4,
                                MAX_SCANS
                                        * context.indexCount()
                                        / context.design().rows()));
    }

    /** Past some cost a user is better served by a warning, and the choice to run on. */
    private int mostScans() {
        long affordable = MAX_SCANNED_VALUES / ((long) context.design().rows() * context.indexCount());
        return (int) Math.max(MAX_SCANS / 6, Math.min(MAX_SCANS / indices.length, affordable));
    }

    private void freeze() {
        context.likelihood().keepRows(true);
        Surrogate surrogate = new Surrogate(context, anchors);
        groups.use(surrogate);
        family.tune(anchors.get(anchors.size() - 1).family, context.likelihood());
        for (TermUpdate term : terms) {
            term.use(surrogate);
        }
        context.likelihood().keepRows(false);
        context.likelihood().moveTo(point);
    }

    @Override
    public Parameters point() {
        return point;
    }

    @Override
    public long directionSteps() {
        long steps = 0;
        for (IndexUpdate index : indices) {
            steps += index.directionSteps();
        }
        return steps;
    }

    /** The updates of a scan in their order, for benchmarks of single steps. */
    public List<TermUpdate> updates() {
        return List.of(terms);
    }

    @Override
    public void sync(StateCodec codec) {
        point.sync(codec);
        for (TermUpdate term : terms) {
            term.sync(codec);
        }
        schedule.sync(codec);
        monitor.sync(codec);
        codec.sync(anchors, point::copy, anchor -> anchor.sync(codec));
        scans = codec.sync(scans);
        if (codec.restoring()) {
            freeze();
        }
    }
}
