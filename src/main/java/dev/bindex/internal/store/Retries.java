package dev.bindex.internal.store;

import java.io.IOException;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/** Tries a rename or a deletion again for a few seconds. On Windows both fail while a virus scanner holds the file. */
public final class Retries {
    private static final long FIRST_PAUSE_MILLIS = 10;
    /** With each pause twice the last, they come to about five seconds. */
    private static final int MOST_PAUSES = 9;

    interface Change {
        void make() throws IOException;
    }

    private Retries() {}

    /** Renames a file in one step, replacing any file of the new name. */
    public static void rename(Path from, Path to) throws IOException {
        if (Files.isDirectory(to)) {
            // No waiting will make room for it.
            Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        } else {
            persist(() -> Files.move(from, to, StandardCopyOption.ATOMIC_MOVE), Retries::pause);
        }
    }

    static void delete(Path path) throws IOException {
        persist(() -> Files.deleteIfExists(path), Retries::pause);
    }

    static void persist(Change change, LongConsumer pause) throws IOException {
        for (int pauses = 0; ; pauses++) {
            try {
                change.make();
                return;
            } catch (FileSystemException e) {
                if (pauses == MOST_PAUSES || isLasting(e)) {
                    throw e;
                }
                pause.accept(FIRST_PAUSE_MILLIS << pauses);
            }
        }
    }

    private static boolean isLasting(FileSystemException e) {
        return e instanceof NoSuchFileException
                || e instanceof DirectoryNotEmptyException
                || e instanceof AtomicMoveNotSupportedException;
    }

    /** An interrupt is kept for later: a run that is told to stop still has its last checkpoint to save. */
    private static void pause(long millis) {
        boolean interrupted = false;
        long end = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        for (long left = end - System.nanoTime(); left > 0; left = end - System.nanoTime()) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(left);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
