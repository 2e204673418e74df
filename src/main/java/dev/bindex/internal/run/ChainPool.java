package dev.bindex.internal.run;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.kernel.KernelRehearsal;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.store.ChainMark;
import dev.bindex.internal.store.ChainWriter;
import dev.bindex.internal.store.FitSettings;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Brings some chains to their planned length, in parallel. The calling thread runs chains too and never waits for a
 * task that has not started, so no executor can deadlock it. One failure or interrupt stops every chain.
 */
final class ChainPool {
    private final List<ChainMark> marks;
    private final FitSettings settings;
    private final DrawLayout layout;
    private final Execution execution;
    private final int threads;
    private final Thread caller = Thread.currentThread();
    private final AtomicLongArray sweeps;
    private final Queue<Integer> waiting = new ArrayDeque<>();
    private int running;
    private volatile @Nullable Throwable failure;

    ChainPool(List<ChainMark> marks, FitSettings settings, DrawLayout layout, Execution execution) {
        this.marks = marks.stream().map(ChainRun::startOf).toList();
        this.settings = settings;
        this.layout = layout;
        this.execution = execution;
        this.threads = execution.threads();
        this.sweeps = new AtomicLongArray(marks.size());
        for (int position = 0; position < marks.size(); position++) {
            ChainMark mark = this.marks.get(position);
            if (mark.record().draws() < settings.length().draws() || ChainRun.lacksIntercepts(mark, layout)) {
                waiting.add(position);
                sweeps.set(
                        position,
                        ChainRun.canRestore(mark) ? mark.record().effort().sweeps() : 0);
            } else {
                sweeps.set(position, plannedSweeps(position));
            }
        }
    }

    /**
     * Returns, or throws, only when no chain is running any more.
     *
     * @param samplers makes the sampler of a chain, by its random stream
     * @param writers opens the writer of a chain, by its position
     * @throws CancellationException if a thread was interrupted; its flag stays set
     */
    void run(LongFunction<Sampler> samplers, IntFunction<ChainWriter> writers) {
        if (!waiting.isEmpty()) {
            OutcomeFamily family = Families.of(settings.model().family());
            KernelRehearsal.run(family.kernel(Kernels.best()));
            family.rehearseOwnKernels();
            if (Samplers.usesWideKernels(layout)) {
                KernelRehearsal.runForWideModels();
            }
        }
        Runnable work = () -> work(samplers, writers);
        int tasks = Math.min(threads, waiting.size()) - 1;
        stopOnFailure(() -> {
            for (int task = 0; task < tasks; task++) {
                execution.offer(work);
            }
        });
        work.run();
        awaitOthers();
        Throwable thrown = failure;
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown != null) {
            // A host language's listener or sink may throw a checked exception.
            throw thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
        }
    }

    private void work(LongFunction<Sampler> samplers, IntFunction<ChainWriter> writers) {
        for (Integer next = take(); next != null; next = take()) {
            int position = next;
            stopOnFailure(() -> {
                ChainMark mark = marks.get(position);
                ChainRun chain =
                        new ChainRun(samplers.apply(mark.record().stream()), mark, settings, layout, execution);
                try (ChainWriter writer = writers.apply(position)) {
                    chain.run(writer, new Supervision(position));
                }
            });
            release();
        }
    }

    private synchronized @Nullable Integer take() {
        Integer position = failure == null ? waiting.poll() : null;
        running += position == null ? 0 : 1;
        return position;
    }

    private synchronized void release() {
        running--;
        notifyAll();
    }

    /** Threads that have no chain left to run are shared out among the chains that still do. */
    private synchronized int spareThreadsEach() {
        return waiting.isEmpty() ? threads / running - 1 : 0;
    }

    private void awaitOthers() {
        boolean interrupted = false;
        boolean busy = true;
        while (busy) {
            try {
                busy = busyAfterPause();
            } catch (InterruptedException e) {
                interrupted = true;
                fail(cancellation());
            }
            reportProgress();
        }
        if (interrupted) {
            caller.interrupt();
        }
    }

    @SuppressWarnings("WaitNotInLoop") // The loop is the caller's, which reports progress outside the monitor.
    private synchronized boolean busyAfterPause() throws InterruptedException {
        if (running > 0) {
            TimeUnit.NANOSECONDS.timedWait(this, ChainRun.TICK_NANOS);
        }
        return running > 0;
    }

    private void reportProgress() {
        if (failure == null) {
            stopOnFailure(this::tellObserver);
        }
    }

    private void tellObserver() {
        long done = 0;
        double total = 0;
        boolean warmingUp = true;
        for (int position = 0; position < sweeps.length(); position++) {
            done += sweeps.get(position);
            total += (double) plannedSweeps(position);
            warmingUp &= sweeps.get(position) <= settings.model().warmup();
        }
        execution.observer().progress(done, (long) total, warmingUp);
    }

    private long plannedSweeps(int position) {
        return settings.sweepsFor(
                settings.length().draws() - marks.get(position).record().restartedAt());
    }

    private void stopOnFailure(Runnable action) {
        try {
            action.run();
        } catch (Throwable e) {
            fail(e);
        }
    }

    private synchronized void fail(Throwable cause) {
        if (failure == null) {
            failure = cause;
        }
    }

    private static CancellationException cancellation() {
        return new CancellationException("The fit was interrupted.");
    }

    private final class Supervision implements ChainRun.Supervisor {
        private final int position;

        Supervision(int position) {
            this.position = position;
        }

        @Override
        public boolean stopRequested() {
            if (Thread.currentThread().isInterrupted()) {
                fail(cancellation());
            }
            return failure != null;
        }

        @Override
        public int report(long done) {
            sweeps.set(position, done);
            if (Thread.currentThread().equals(caller)) {
                reportProgress();
            }
            return spareThreadsEach();
        }
    }
}
