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

    private final ChainContext context;
    private final ExactStart start;
    private final Parameters point;
    private final IndexUpdate[] indices;

    private final GroupUpdates groups;
    private final TermUpdate[] terms;
    private final FamilyLikelihood family;
    private final WarmupSchedule schedule;
    private final List<Parameters> anchors = new ArrayList<>();
    private final ScanBudget budget;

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
        budget = new ScanBudget(context, indices[0]);
        schedule = new WarmupSchedule(context.design());
        point = ExactStart.dispersed(context);
        anchors.add(point.copy());
        freeze();
    }

    @Override
    public void run(long sweepsBefore) {
        boolean adapting = sweepsBefore < context.design().settings().warmup();
        do {
            for (int scan = 0; scan < budget.scans(); scan++) {
                for (TermUpdate term : terms) {
                    term.update(point, adapting);
                }
                family.draw(point.family, context.likelihood(), adapting);
            }
        } while (!budget.endsSweep(point));
        if (adapting) {
            if (schedule.isSettled()) {
                budget.observe(point);
            }
            if (schedule.add(point, sweepsBefore + 1)) {
                closeWindow();
            }
        }
    }

    private void closeWindow() {
        for (TermUpdate term : terms) {
            term.closeWindow(schedule.isInformative());
        }
        budget.closeWindow();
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
        budget.sync(codec);
        codec.sync(anchors, point::copy, anchor -> anchor.sync(codec));
        if (codec.restoring()) {
            freeze();
        }
    }
}
