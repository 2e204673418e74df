package dev.bindex.internal.store;

import dev.bindex.internal.parallel.Workers;
import dev.bindex.model.Trial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * Streams a fit into its locked folder. Chains only append and leave marks; a thread of the writer's own syncs the
 * files and commits the marks, so no chain waits for the disk. Closing commits the last marks and frees the folder.
 */
public final class FolderWriter implements FitWriter, AutoCloseable {
    /** Marks wait at most this fraction of the checkpoint interval to be committed. */
    private static final int POLLS_AN_INTERVAL = 4;

    private final FolderFiles files;
    private final FolderLock lock;
    private final Trial trial;
    private final List<CRC32C> checksums;
    private final List<ChainMark> marks;
    private final ScheduledExecutorService committer = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "bindex-checkpoints");
        thread.setDaemon(true);
        return thread;
    });
    private volatile Checkpoint committed;
    private volatile @Nullable RuntimeException failure;

    /** Continues from a checkpoint that is on disk, with chain files that end where it says. */
    FolderWriter(
            FolderFiles files,
            FolderLock lock,
            Checkpoint start,
            List<CRC32C> checksums,
            Trial trial,
            long intervalNanos) {
        this.files = files;
        this.lock = lock;
        this.trial = trial;
        this.checksums = checksums;
        this.marks = new CopyOnWriteArrayList<>(start.marks());
        this.committed = start;
        long poll = Math.max(1, intervalNanos / POLLS_AN_INTERVAL);
        var unused = committer.scheduleWithFixedDelay(this::commitInBackground, poll, poll, TimeUnit.NANOSECONDS);
    }

    /** Starts a fit with no draws in the folder. */
    public static FolderWriter create(
            Manifest manifest, Trial trial, Path folder, boolean replace, long intervalNanos) {
        FolderFiles files = new FolderFiles(folder);
        StoredFit empty = new MemoryWriter(manifest, trial).written();
        FolderLock lock = FolderInstaller.install(empty, files, replace);
        List<CRC32C> checksums = new ArrayList<>();
        manifest.chains().forEach(chain -> checksums.add(new CRC32C()));
        return new FolderWriter(files, lock, new Checkpoint(manifest, empty.marks()), checksums, trial, intervalNanos);
    }

    /** What the user should be told, if the folder could not be locked. */
    public Optional<String> lockWarning() {
        return lock.warning();
    }

    @Override
    public StoredFit written() {
        return asOfMarks(committed.manifest());
    }

    private StoredFit asOfMarks(Manifest manifest) {
        return FitFolder.open(files, manifest, List.copyOf(marks), TrialSource.of(trial));
    }

    @Override
    public synchronized void plan(RunLength length, Manifest.Status status) {
        Manifest manifest = committed.manifest();
        if (!length.equals(manifest.settings().length()) || status != manifest.status()) {
            Manifest planned = manifest.withPlan(length, status);
            commit(
                    status == Manifest.Status.PARTIAL
                            ? planned
                            : asOfMarks(planned).checked(Workers.upTo(1)).manifest());
        }
    }

    @Override
    public ChainWriter open(int position) {
        ChainRecord start = marks.get(position).record();
        ChainAppender appender = new ChainAppender(
                files.chainFile(committed.manifest(), start.chain()), start.draws(), checksums.get(position));
        return new ChainWriter() {
            @Override
            public void append(double[] draw) {
                appender.append(draw);
            }

            @Override
            public void checkpoint(ChainMark mark) {
                marks.set(position, mark.withChecksum(appender.flush()));
                requireNoFailure();
            }

            @Override
            public void close() {
                appender.close();
            }
        };
    }

    @Override
    public synchronized void close() {
        committer.shutdown();
        try (lock) {
            commitNewMarks();
        }
    }

    private synchronized void commitInBackground() {
        if (!committer.isShutdown()) {
            commitNewMarks();
        }
    }

    private void commitNewMarks() {
        if (failure == null && !marks.equals(committed.marks())) {
            commit(committed.manifest());
        }
    }

    /** After a failed sync nobody knows what the disk holds, so nothing more is committed. */
    private void commit(Manifest manifest) {
        requireNoFailure();
        Checkpoint next = new Checkpoint(manifest, List.copyOf(marks));
        try {
            for (int position = 0; position < next.marks().size(); position++) {
                ChainRecord record = next.marks().get(position).record();
                if (record.draws() != committed.marks().get(position).record().draws()) {
                    files.chainFile(manifest, record.chain()).publish(record.draws());
                }
            }
            next.commit(files);
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        }
        committed = next;
    }

    private void requireNoFailure() {
        RuntimeException earlier = failure;
        if (earlier != null) {
            throw earlier;
        }
    }
}
