package dev.bindex.internal.store;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The right to write to a fit's folder. The operating system frees it when the process dies, so it is never stale. */
final class FolderLock implements AutoCloseable {
    private final Path path;
    private @Nullable FileChannel gate;
    private @Nullable FileChannel lockFile;

    private FolderLock(Path path) {
        this.path = path;
    }

    static FolderLock acquire(FolderFiles files) {
        FolderLock lock = new FolderLock(files.lock());
        try {
            if (lock.tryLock(files.folder())) {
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

    private boolean tryLock(Path folder) throws IOException {
        try {
            passGate(folder);
            lockFile = FileChannel.open(path, CREATE, WRITE);
            return lockFile.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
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
        try (FileChannel outer = gate;
                FileChannel inner = lockFile) {
            lockFile = null;
        } catch (IOException e) {
            throw Faults.cannotWrite(path, e);
        }
    }
}
