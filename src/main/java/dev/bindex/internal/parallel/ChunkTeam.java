package dev.bindex.internal.parallel;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs a pass over the chunks of a trial, on the chain's thread and any helpers. Tasks keep each chunk's result
 * apart and add them up in order, so the outcome does not depend on who ran what. A pass takes microseconds and must
 * not allocate, which rules out the JDK's queues and futures.
 */
public final class ChunkTeam {
    public static final int MAX_WORKERS = 16;

    /** Each worker needs about this many chunks to repay the hand-over. */
    private static final int CHUNKS_PER_WORKER = 4;

    private static final int CLAIMS_PER_PASS = 32;
    private static final int SPINS_BEFORE_PAUSE = 20_000;
    private static final long PAUSE_NANOS = 50_000;

    /** One piece of a pass. */
    @FunctionalInterface
    public interface Task {
        void run(int piece, Workspace workspace);
    }

    private final int usefulWorkers;
    private final Workspace own = new Workspace(0);
    private @Nullable Crew crew;

    public ChunkTeam(int chunks) {
        usefulWorkers = Math.min(MAX_WORKERS, chunks / CHUNKS_PER_WORKER);
    }

    public void run(Task task, int pieces) {
        if (crew != null && pieces > 1) {
            crew.lead(task, pieces, own);
        } else {
            runInOrder(task, pieces);
        }
    }

    /** Runs a pass whose pieces add into the same sums, on the chain's own thread. */
    public void runInOrder(Task task, int pieces) {
        for (int piece = 0; piece < pieces; piece++) {
            task.run(piece, own);
        }
    }

    public void recruit(Executor executor, int helpers) {
        dismiss();
        Crew recruits = new Crew();
        Thread leader = Thread.currentThread();
        for (int worker = 1; worker <= helpers && worker < usefulWorkers; worker++) {
            Workspace workspace = new Workspace(worker);
            try {
                executor.execute(() -> recruits.help(leader, workspace));
            } catch (RejectedExecutionException busy) {
                return; // Helpers only save time.
            }
            crew = recruits;
        }
    }

    public void dismiss() {
        if (crew != null) {
            crew.dismissed = true;
            crew = null;
        }
    }

    private static final class Crew {
        /** The unclaimed pieces. The leader takes from the front and helpers from the back, to keep their caches. */
        private final AtomicLong frontAndBack = new AtomicLong();

        private final AtomicInteger unfinished = new AtomicInteger();
        private volatile Task task = (piece, workspace) -> {};
        private volatile int claimSize = 1;
        private volatile @Nullable Throwable failure;
        private volatile boolean dismissed;

        void lead(Task next, int pieces, Workspace workspace) {
            task = next;
            claimSize = Math.max(1, pieces / CLAIMS_PER_PASS);
            unfinished.set(pieces);
            frontAndBack.set(pieces);
            for (int spins = 0; unfinished.get() > 0; ) {
                spins = work(true, workspace) ? 0 : idle(spins);
            }
            Throwable thrown = failure;
            if (thrown instanceof Error error) {
                throw error;
            }
            if (thrown instanceof RuntimeException exception) {
                throw exception;
            }
        }

        void help(Thread leader, Workspace workspace) {
            Thread self = Thread.currentThread();
            // An executor that runs tasks in the caller has no thread to spare.
            for (int spins = 0; !self.equals(leader) && !dismissed && !self.isInterrupted(); ) {
                spins = work(false, workspace) ? 0 : idle(spins);
            }
        }

        private boolean work(boolean fromFront, Workspace workspace) {
            long seen = frontAndBack.get();
            int front = (int) (seen >>> Integer.SIZE);
            int back = (int) seen;
            int count = Math.min(claimSize, back - front);
            if (count <= 0
                    || !frontAndBack.compareAndSet(
                            seen, fromFront ? seen + ((long) count << Integer.SIZE) : seen - count)) {
                return false;
            }
            int first = fromFront ? front : back - count;
            try {
                for (int piece = first; piece < first + count; piece++) {
                    task.run(piece, workspace);
                }
            } catch (RuntimeException | Error thrown) {
                failure = thrown;
            }
            unfinished.addAndGet(-count);
            return true;
        }

        private static int idle(int spins) {
            if (spins < SPINS_BEFORE_PAUSE) {
                Thread.onSpinWait();
                return spins + 1;
            }
            LockSupport.parkNanos(PAUSE_NANOS);
            return spins;
        }
    }
}
