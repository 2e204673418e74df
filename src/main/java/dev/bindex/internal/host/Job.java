package dev.bindex.internal.host;

import dev.bindex.Progress;
import dev.bindex.ProgressListener;
import dev.bindex.internal.message.Setting;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Long work on a thread of its own. A host cannot see Ctrl-C while it is inside Java, so it waits in short spells, and
 * between them shows the job's notes and progress. Thread-safe.
 */
public final class Job {
    /** A job that writes a folder gets time for its last checkpoint. Any other may end by itself, unwatched. */
    private static final long CHECKPOINT_MILLIS = 30_000;

    private static final long GRACE_MILLIS = 2_000;

    /** What a job does. */
    interface Work {
        Object run(Job job) throws IOException;
    }

    private final Thread thread;
    private final ProgressText progress;
    private final UnaryOperator<String> wording;
    private final List<String> notes = new ArrayList<>();
    private volatile @Nullable Path folder;
    private volatile @Nullable Object result;
    private volatile @Nullable Throwable failure;

    private Job(ProgressText progress, UnaryOperator<String> wording, Work work) {
        this.progress = progress;
        this.wording = wording;
        thread = new Thread(() -> perform(work), "bindex-job");
        thread.setDaemon(true);
    }

    static Job start(ProgressText progress, UnaryOperator<String> wording, Work work) {
        Job job = new Job(progress, wording, work);
        job.thread.start();
        return job;
    }

    /** Waits up to this long, and says whether the job has ended. */
    public boolean waitFor(int millis) {
        return join(millis);
    }

    /** The sentences about the data since the last call. */
    public synchronized String[] takeNotes() {
        String[] taken = notes.toArray(String[]::new);
        notes.clear();
        return taken;
    }

    /** What to write to the console now, as it is. It is often empty. */
    public String takeProgress() {
        return progress.take(!thread.isAlive());
    }

    /** A {@link HostFit}, or a cross-validation's JSON and text. It throws whatever the job threw. */
    public Object result() {
        Throwable thrown = failure;
        if (thrown instanceof Error error) {
            throw error;
        }
        if (thrown instanceof IOException fault) {
            throw new UncheckedIOException(fault.getMessage(), fault);
        }
        if (thrown instanceof RuntimeException exception) {
            throw exception;
        }
        return Objects.requireNonNull(result, "The job has not ended.");
    }

    /** Stops the job if it is running, and returns what to write to the console. */
    public String cancel() {
        if (!thread.isAlive()) {
            return takeProgress();
        }
        thread.interrupt();
        Path written = folder;
        join(written == null ? GRACE_MILLIS : CHECKPOINT_MILLIS);
        boolean resumable = written != null && Files.exists(written.resolve("fit.json"));
        return progress.take(true)
                + (resumable
                        ? wording.apply("Stopped. To go on, call " + Setting.RESUME.to(String.valueOf(written)) + ".\n")
                        : "");
    }

    synchronized void note(String message) {
        notes.add(wording.apply(message));
    }

    void writesTo(Path target) {
        folder = target;
    }

    ProgressText progress() {
        return progress;
    }

    ProgressListener listener() {
        return new ProgressListener() {
            @Override
            public void update(Progress now) {
                progress.update(now.sweeps(), now.totalSweeps(), now.warmingUp() ? "warm-up" : "sampling");
            }

            @Override
            public void notice(String message) {
                progress.line(wording.apply(message));
            }
        };
    }

    private void perform(Work work) {
        try {
            result = work.run(this);
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        }
    }

    /** JPype passes Ctrl-C on as an interrupt too. The host acts on the signal, so the flag is dropped. */
    private boolean join(long millis) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        while (thread.isAlive() && System.nanoTime() - deadline < 0) {
            try {
                TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
            } catch (InterruptedException expected) {
                // The wait goes on.
            }
        }
        return !thread.isAlive();
    }
}
