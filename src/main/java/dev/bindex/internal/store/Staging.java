package dev.bindex.internal.store;

import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/**
 * Writes files whole under temporary names, then renames them, so that a crash or a full disk never leaves half of
 * one. Closing removes whatever is still staged, by this run or by one that was killed. The folder must be locked.
 */
final class Staging implements AutoCloseable {
    interface FileBody {
        void writeTo(OutputStream out) throws IOException;
    }

    private final FolderFiles files;

    Staging(FolderFiles files) {
        this.files = files;
    }

    void write(Path target, FileBody content) {
        write(target, false, content);
    }

    void writeOwnerOnly(Path target, FileBody content) {
        write(target, true, content);
    }

    /** Gives a staged file its name, replacing any file of that name. */
    void install(Path target) {
        rename(files.staged(target), target);
    }

    static void rename(Path from, Path to) {
        try {
            Retries.rename(from, to);
        } catch (IOException e) {
            throw Faults.cannotWrite(to, e);
        }
    }

    static void delete(Path path) {
        try {
            Retries.delete(path);
        } catch (IOException e) {
            throw Faults.cannotWrite(path, e);
        }
    }

    @Override
    public void close() {
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(files.folder())) {
            for (Path entry : entries) {
                if (entry.getFileName().toString().startsWith(FolderFiles.STAGED_PREFIX)) {
                    delete(entry);
                }
            }
        } catch (IOException e) {
            throw Faults.cannotWrite(files.folder(), e);
        }
        try (FileChannel folder = FileChannel.open(files.folder())) {
            folder.force(true);
        } catch (IOException expected) {
            // Windows cannot sync a folder. The renames are atomic all the same.
        }
    }

    private void write(Path target, boolean ownerOnly, FileBody content) {
        Path staged = files.staged(target);
        try {
            Retries.delete(staged);
            if (ownerOnly
                    && staged.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        staged, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            try (FileOutputStream file = new FileOutputStream(staged.toFile())) {
                OutputStream out = new BufferedOutputStream(file);
                content.writeTo(out);
                out.flush();
                file.getFD().sync();
            }
        } catch (IOException e) {
            throw Faults.cannotWrite(target, e);
        }
    }
}
