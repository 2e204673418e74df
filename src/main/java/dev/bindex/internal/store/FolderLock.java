package dev.bindex.internal.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLockInterruptionException;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The right to write to a fit's folder. The operating system frees it when the process dies, so it is never stale. On a
 * file system that has no locks, it keeps out only the other runs of this process.
 */
final class FolderLock implements AutoCloseable {
    /** Takes the operating system's lock, and returns false if another process has it. */
    interface Locker {
        boolean tryLock(FileChannel file) throws IOException;
    }

    /** The folders that this process is writing to without a lock. */
    private static final Set<Path> UNLOCKED = ConcurrentHashMap.newKeySet();

    private final Path path;
    private @Nullable Path unlockedFolder;
    private @Nullable String warning;
    private @Nullable FileChannel gate;
    private @Nullable FileChannel lockFile;

    private FolderLock(Path path) {
        this.path = path;
    }

    static FolderLock acquire(FolderFiles files) {
        return acquire(files, file -> file.tryLock() != null);
    }

    static FolderLock acquire(FolderFiles files, Locker locker) {
        FolderLock lock = new FolderLock(files.lock());
        try {
            if (lock.tryLock(files.folder(), locker)) {
                return lock;
            }
        } catch (IOException e) {
            lock.close();
            throw Faults.cannotWrite(files.lock(), e);
        }
        lock.close();
        String message = files.folder() + " is in use: another run is writing to it. Wait for that run to end, or"
                + " stop it. Its summary can be read meanwhile.";
        throw new UncheckedIOException(message, new IOException(message));
    }

    /** What the user should be told, if the folder could not be locked. */
    Optional<String> warning() {
        return Optional.ofNullable(warning);
    }

    private boolean tryLock(Path folder, Locker locker) throws IOException {
        try {
            passGate(folder);
            lockFile = FileChannel.open(path, CREATE, WRITE);
            return lockOrGoWithout(folder, lockFile, locker);
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    /** The lock file could be opened for writing, so a failure to lock it is the file system's lack of locks. */
    private boolean lockOrGoWithout(Path folder, FileChannel file, Locker locker) throws IOException {
        try {
            return locker.tryLock(file);
        } catch (ClosedChannelException | FileLockInterruptionException stopped) {
            throw stopped;
        } catch (IOException | UnsupportedOperationException e) {
            Path real = folder.toRealPath();
            if (!UNLOCKED.add(real)) {
                return false;
            }
            unlockedFolder = real;
            warning = "Warning: " + folder + " cannot be locked (" + e.getMessage()
                    + "), as on some network mounts. The run"
                    + " goes on, so make sure that no other run writes to this folder until it ends.";
            return true;
        }
    }

    /**
     * On POSIX, closing any handle to a file drops the whole process's locks on it. A rival in this JVM must therefore
     * be turned away before it opens the lock file, and the JVM's own table of locks, on the folder, does that.
     */
    private void passGate(Path folder) {
        try {
            gate = FileChannel.open(folder, READ);
            gate.tryLock(0, 1, true);
        } catch (IOException expected) {
            // Windows cannot open a folder, and needs no gate.
        }
    }

    @Override
    @SuppressWarnings("try") // The block only closes the two, the gate last.
    public void close() {
        if (unlockedFolder != null) {
            UNLOCKED.remove(unlockedFolder);
            unlockedFolder = null;
        }
        try (FileChannel outer = gate;
                FileChannel inner = lockFile) {
            lockFile = null;
        } catch (IOException e) {
            throw Faults.cannotWrite(path, e);
        }
    }
}
