package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A sweep of the {@code exact} method. It runs a {@link Plan}, which {@link Warmup} revises until it has ended. */
public final class ExactSweep implements Sweep {
    private static final Plan NO_PLAN = new Plan(List.of(), 0);

    private final ChainContext context;
    private final ExactStart start;
    private final Consumer<Tuning> override;
    private final Parameters point;
    private final Tuning tuning;
    private @Nullable Warmup warmup;
    private Ledger ledger;
    private Plan plan = NO_PLAN;

    public ExactSweep(ChainContext context, ExactStart start) {
        this(context, start, tuning -> {}, new Ledger(context.random()));
    }

    /**
     * For tests and benchmarks.
     *
     * @param override changes the tuning before each plan is made, to force a regime
     * @param ledger an empty one, whose decisions may have a planted fault
     */
    public ExactSweep(ChainContext context, ExactStart start, Consumer<Tuning> override, Ledger ledger) {
        this.context = context;
        this.start = start;
        this.override = override;
        this.ledger = ledger;
        point = ExactStart.dispersed(context);
        tuning = new Tuning(context.design(), point);
        warmup = context.design().settings().warmup() == 0 ? null : new Warmup(context, start, tuning);
        replan();
    }

    @Override
    public void run(long sweepsBefore) {
        if (warmup != null) {
            warmup.cool(sweepsBefore);
        }
        plan.run(point);
        if (warmup != null && warmup.learn(point, sweepsBefore + 1, ledger)) {
            if (sweepsBefore + 1 == context.design().settings().warmup()) {
                warmup = null;
            }
            replan();
        }
    }

    private void replan() {
        plan = NO_PLAN; // The next plan needs its memory.
        override.accept(tuning);
        ledger = ledger.next();
        plan = new Planner(context, tuning, ledger, warmup).plan();
        context.likelihood().moveTo(point);
        if (warmup != null) {
            warmup.tuneStepSizes(ledger);
        }
    }

    @Override
    public Parameters point() {
        return point;
    }

    @Override
    public Ledger ledger() {
        return ledger;
    }

    @Override
    public int scans() {
        return plan.scans();
    }

    public Plan plan() {
        return plan;
    }

    @Override
    public void sync(StateCodec codec) {
        point.sync(codec);
        tuning.sync(codec);
        boolean warmingUp = codec.sync(warmup == null ? 0 : 1) == 1;
        if (codec.restoring()) {
            warmup = warmingUp ? new Warmup(context, start, tuning) : null;
            replan();
        }
        ledger.sync(codec);
        if (warmup != null) {
            warmup.sync(codec);
        }
    }
}
