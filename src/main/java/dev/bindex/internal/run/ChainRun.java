package dev.bindex.internal.run;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.store.ChainMark;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.ChainWriter;
import dev.bindex.internal.store.FitSettings;
import dev.bindex.internal.store.SamplerState;
import dev.bindex.model.NumericalException;

/**
 * The loop of one chain, from a mark to the planned length. Draw d is the state after a fixed sweep, so a sampler that
 * starts behind the draws already kept catches up without keeping any twice.
 *
 * <p>Another release's sampler took another path, so catching up with it would gain nothing. Its chain is restarted: a
 * new sampler warms up, and its draws follow those already kept.
 */
final class ChainRun {
    /** How often the loop looks up, to report progress, take a checkpoint or take on helpers. */
    static final long TICK_NANOS = 50_000_000;

    /** What a running chain asks of whoever runs it. */
    interface Supervisor {
        /** Asked before each sweep. */
        boolean stopRequested();

        /** Takes the chain's sweeps so far, and returns how many helper threads it may use. */
        int report(long sweeps);
    }

    private final Sampler sampler;
    private final ChainRecord start;
    private final FitSettings settings;
    private final DrawLayout layout;
    private final Execution execution;
    private long draws;
    private long warmupNanos;
    private long samplingNanos;
    private int helpers;

    ChainRun(Sampler sampler, ChainMark mark, FitSettings settings, DrawLayout layout, Execution execution) {
        this.sampler = sampler;
        this.start = mark.record();
        this.settings = settings;
        this.layout = layout;
        this.execution = execution;
        this.draws = start.draws();
        SamplerState state = mark.state();
        if (state != null && canRestore(mark)) {
            sampler.restoreState(state.bytes());
        }
    }

    /** Where a chain goes on from. It depends on the mark alone, so an interrupted restart is repeated exactly. */
    static ChainMark startOf(ChainMark mark) {
        return Release.hasSamplerOf(mark.record())
                ? mark
                : new ChainMark(mark.record().restartedHere(), null);
    }

    /** Whether a chain has lost its groups' intercepts, which it finds again by coming back to its last draw. */
    static boolean lacksIntercepts(ChainMark mark, DrawLayout layout) {
        return layout.groupSd() != null && mark.intercepts() == null;
    }

    static boolean canRestore(ChainMark mark) {
        SamplerState state = mark.state();
        return state != null && state.version() == Sampler.STATE_VERSION;
    }

    /** Samples to the planned length or until told to stop, and leaves a checkpoint there unless it fails. */
    void run(ChainWriter writer, Supervisor supervisor) {
        try {
            sample(writer, supervisor);
        } catch (NumericalException e) {
            NumericalException located = new NumericalException("Chain " + (start.chain() + 1)
                    + " met a numerical failure after " + sampler.sweeps() + " sweeps: " + e.getMessage());
            located.initCause(e);
            throw located;
        } finally {
            useHelpers(0);
        }
        checkpoint(writer);
        supervisor.report(sampler.sweeps());
    }

    private void sample(ChainWriter writer, Supervisor supervisor) {
        double[] draw = new double[layout.size()];
        long target = settings.length().draws();
        long checkpointNanos = execution.checkpointNanos();
        long tickNanos = Math.min(TICK_NANOS, checkpointNanos);
        long now = System.nanoTime();
        long nextTick = now;
        long nextCheckpoint = now + checkpointNanos;
        while ((draws < target || isCatchingUp()) && !supervisor.stopRequested()) {
            if (now - nextTick >= 0) {
                useHelpers(supervisor.report(sampler.sweeps()));
                if (now - nextCheckpoint >= 0) {
                    checkpoint(writer);
                    nextCheckpoint = System.nanoTime() + checkpointNanos;
                }
                nextTick = now + tickNanos;
            }
            sampler.sweep();
            if (sampler.sweeps() == settings.sweepsFor(draws + 1 - start.restartedAt())) {
                keep(draw, writer);
            }
            now = charge(now);
        }
    }

    private boolean isCatchingUp() {
        return sampler.sweeps() < settings.sweepsFor(draws - start.restartedAt());
    }

    private void keep(double[] draw, ChainWriter writer) {
        sampler.copyDraw(draw);
        for (int j = 0; j < draw.length; j++) {
            if (!Double.isFinite(draw[j])) {
                throw new NumericalException(layout.names().get(j) + " is " + draw[j] + ".");
            }
        }
        writer.append(draw);
        draws++;
    }

    /** Books the time since {@code since} to the phase of the last sweep, and returns the time now. */
    private long charge(long since) {
        long now = System.nanoTime();
        if (sampler.sweeps() <= settings.model().warmup()) {
            warmupNanos += now - since;
        } else {
            samplingNanos += now - since;
        }
        return now;
    }

    private void useHelpers(int count) {
        if (count != helpers) {
            if (helpers > 0) {
                sampler.dismissHelpers();
            }
            helpers = count;
            if (count > 0) {
                sampler.recruitHelpers(execution::offer, count);
            }
        }
    }

    private void checkpoint(ChainWriter writer) {
        ChainRecord.Effort effort = new ChainRecord.Effort(
                sampler.sweeps(),
                sampler.directionSteps(),
                start.effort().warmupSeconds() + warmupNanos / 1e9,
                start.effort().samplingSeconds() + samplingNanos / 1e9,
                sampler.report());
        writer.checkpoint(new ChainMark(
                Release.record(layout, start.chain(), draws, effort, start.restartedAt()),
                new SamplerState(Sampler.STATE_VERSION, sampler.saveState()),
                sampler.intercepts()));
    }
}
