package dev.bindex.internal.run;

import dev.bindex.internal.parallel.Workers;
import dev.bindex.model.BadInputException;
import java.io.Serializable;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;

/**
 * How a run uses the machine. None of it changes the draws.
 *
 * @param threadLimit the most threads that sample at once, the caller's included, or 0 for one a processor
 */
public record Execution(int threadLimit, Executor executor, Observer observer, double checkpointSeconds)
        implements Serializable {
    private static final double DEFAULT_CHECKPOINT_SECONDS = 3;
    private static final double LEAST_CHECKPOINT_SECONDS = 0.001;
    private static final double MOST_CHECKPOINT_SECONDS = 86_400;

    public Execution {
        Objects.requireNonNull(executor, "executor");
        if (!(checkpointSeconds >= LEAST_CHECKPOINT_SECONDS && checkpointSeconds <= MOST_CHECKPOINT_SECONDS)) {
            throw new BadInputException("The time between checkpoints is " + checkpointSeconds
                    + " seconds; it must be from a millisecond to a day.");
        }
    }

    public static Execution defaults() {
        return new Execution(0, Execution::startThread, Observer.NONE, DEFAULT_CHECKPOINT_SECONDS);
    }

    public Execution withThreads(int count) {
        if (count < 1) {
            throw new BadInputException("The number of threads is " + count + "; it must be 1 or more.");
        }
        return new Execution(count, executor, observer, checkpointSeconds);
    }

    public Execution withExecutor(Executor tasks) {
        return new Execution(threadLimit, tasks, observer, checkpointSeconds);
    }

    public Execution withObserver(Observer listener) {
        return new Execution(threadLimit, executor, listener, checkpointSeconds);
    }

    public Execution withCheckpointSeconds(double seconds) {
        return new Execution(threadLimit, executor, observer, seconds);
    }

    public Workers workers() {
        return new Workers(executor, threads());
    }

    int threads() {
        return threadLimit > 0 ? threadLimit : Runtime.getRuntime().availableProcessors();
    }

    long checkpointNanos() {
        return Math.round(checkpointSeconds * 1e9);
    }

    /** Offers a task whose work the submitting thread will do anyway, if no other thread takes it up. */
    void offer(Runnable task) {
        Thread submitter = Thread.currentThread();
        try {
            executor.execute(() -> {
                if (!Thread.currentThread().equals(submitter)) {
                    task.run();
                }
            });
        } catch (RejectedExecutionException expected) {
            // A full executor only makes the run slower.
        }
    }

    /** The caller's executor and observer stay behind, in the caller's JVM. */
    private Object writeReplace() {
        return new SerialForm(threadLimit, checkpointSeconds);
    }

    private record SerialForm(int threadLimit, double checkpointSeconds) implements Serializable {
        @SuppressWarnings("UnusedMethod") // Serialisation calls it.
        private Object readResolve() {
            return new Execution(threadLimit, Execution::startThread, Observer.NONE, checkpointSeconds);
        }
    }

    private static void startThread(Runnable task) {
        Thread thread = new Thread(task, "bindex-worker");
        thread.setDaemon(true);
        thread.start();
    }
}
