package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.family.FamilyUpdate;
import dev.bindex.internal.sampler.index.CurveStep;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.linear.LinearUpdate;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.ArrayList;
import java.util.List;

/**
 * A sweep of the {@code exact} method: one or more Gibbs scans, each of which updates every term of the linear
 * predictor and then the family's own parameters. Warm-up runs in windows. After the first, the chain searches for
 * modes; after each later one, the terms tune themselves; and after every one, a new surrogate is frozen.
 */
public final class ExactSweep implements Sweep {
    /** A sweep should leave no more than this correlation between one draw and the next. */
    private static final double SWEEP_CORRELATION = 0.65;

    private static final int MAX_SCANS = 16;

    private final ChainContext context;
    private final Parameters point;
    private final IndexUpdate leading;
    private final LinearUpdate linear;
    private final TermUpdate[] terms;
    private final FamilyUpdate family;
    private final WarmupSchedule schedule;
    private final List<Parameters> anchors = new ArrayList<>();
    private int scans = 1;

    public ExactSweep(ChainContext context) {
        this(context, CurveStep.Correction.EXACT);
    }

    /** Any correction but the exact one gives a wrong sampler, for showing that calibration can tell. */
    public ExactSweep(ChainContext context, CurveStep.Correction correction) {
        this.context = context;
        leading = new IndexUpdate(context, 0, correction);
        linear = new LinearUpdate(context);
        terms = new TermUpdate[] {leading, linear};
        family = context.newFamilyUpdate();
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
            family.draw(point.family, context.likelihood().value());
        }
        if (adapting && schedule.add(point, sweepsBefore + 1)) {
            closeWindow();
        }
    }

    private void closeWindow() {
        if (schedule.isSettled()) {
            scans = scansNeeded();
        }
        for (TermUpdate term : terms) {
            term.closeWindow(schedule.isInformative());
        }
        boolean first = schedule.isFirst();
        anchors.clear();
        anchors.addAll(schedule.advance());
        if (first) {
            context.likelihood().keepRows(true);
            leading.useModes(ExactStart.findModes(context, point));
            anchors.clear();
            anchors.add(point.copy());
        }
        freeze();
    }

    /** More scans where the posterior is hard, so that a draw is worth about the same in every trial. */
    private int scansNeeded() {
        double slowest = 0.01;
        for (TermUpdate term : terms) {
            slowest = Math.max(slowest, Math.min(0.999, term.slowestCorrelation()));
        }
        return (int) Math.min(MAX_SCANS, Math.ceil(Math.log(SWEEP_CORRELATION) / Math.log(slowest)));
    }

    private void freeze() {
        context.likelihood().keepRows(true);
        Surrogate surrogate = new Surrogate(context, anchors);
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
        return leading.directionSteps();
    }

    /** The parts of the sweep, for benchmarks of single steps. */
    public IndexUpdate leading() {
        return leading;
    }

    public LinearUpdate linear() {
        return linear;
    }

    @Override
    public void sync(StateCodec codec) {
        point.sync(codec);
        for (TermUpdate term : terms) {
            term.sync(codec);
        }
        schedule.sync(codec);
        codec.sync(anchors, point::copy, anchor -> anchor.sync(codec));
        scans = codec.sync(scans);
        if (codec.restoring()) {
            freeze();
        }
    }
}
