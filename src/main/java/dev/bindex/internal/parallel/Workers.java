package dev.bindex.internal.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/**
 * Shares numbered jobs between the calling thread and up to {@code threads - 1} tasks on an executor. The caller
 * never waits for a task that has not started, so a busy executor cannot deadlock it.
 */
public record Workers(Executor executor, int threads) {
    public static Workers upTo(int threads) {
        return new Workers(ForkJoinPool.commonPool(), threads);
    }

    public static Workers allCores() {
        return upTo(Runtime.getRuntime().availableProcessors());
    }

    /** Fewer threads if need be, so that their workspaces of this many doubles take a quarter of the heap at most. */
    public Workers affording(long valuesAThread) {
        long affordable = Runtime.getRuntime().maxMemory() / 4 / (Double.BYTES * valuesAThread);
        return new Workers(executor, (int) Math.max(1, Math.min(threads, affordable)));
    }

    /**
     * Runs jobs 0 to {@code count - 1}. Each thread asks {@code worker} once for a consumer of its own.
     *
     * @throws CancellationException if the caller is interrupted; its flag stays set
     */
    public void forEach(int count, Supplier<IntConsumer> worker) {
        Jobs jobs = new Jobs(count, worker);
        try {
            for (int helper = 1; helper < Math.min(threads, count); helper++) {
                executor.execute(jobs);
            }
        } catch (RejectedExecutionException full) {
            // The caller does the refused helpers' share.
        }
        jobs.run();
        jobs.await();
    }

    public static void stopIfInterrupted(Thread caller) {
        if (caller.isInterrupted()) {
            throw new CancellationException("Interrupted.");
        }
    }

    private static final class Jobs implements Runnable {
        private final int count;
        private final Supplier<IntConsumer> worker;
        private final Thread caller = Thread.currentThread();
        private final AtomicInteger next = new AtomicInteger();
        private final Semaphore ended = new Semaphore(0);
        private final AtomicReference<Throwable> failure = new AtomicReference<>();

        Jobs(int count, Supplier<IntConsumer> worker) {
            this.count = count;
            this.worker = worker;
        }

        @Override
        public void run() {
            IntConsumer own = null;
            for (int job = next.getAndIncrement(); job < count; job = next.getAndIncrement()) {
                try {
                    stopIfInterrupted(caller);
                    if (failure.get() == null) {
                        own = own == null ? worker.get() : own;
                        own.accept(job);
                    }
                } catch (RuntimeException | Error e) {
                    failure.compareAndSet(null, e);
                } finally {
                    ended.release();
                }
            }
        }

        void await() {
            ended.acquireUninterruptibly(count);
            Throwable thrown = failure.get();
            if (thrown instanceof RuntimeException e) {
                throw e;
            }
            if (thrown instanceof Error e) {
                throw e;
            }
        }
    }
}
