package dev.bindex.internal.store;

import java.io.IOException;
import java.io.SyncFailedException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Words the file system's failures for a user. */
final class Faults {
    private Faults() {}

    static UncheckedIOException cannotRead(Path path, IOException cause) {
        return new UncheckedIOException("Cannot read " + path + ": " + reason(cause) + ".", cause);
    }

    static UncheckedIOException cannotWrite(Path path, IOException cause) {
        return new UncheckedIOException(
                "Cannot write " + path + ": " + reason(cause) + ". Check that the disk has room and that the folder"
                        + " is not read-only. A fit already in the folder keeps its last checkpoint, and can be resumed.",
                cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof AccessDeniedException) {
            return "Permission denied";
        }
        if (cause instanceof NoSuchFileException) {
            return "No such file or directory";
        }
        if (cause instanceof SyncFailedException) {
            return "the disk did not take the data";
        }
        if (cause instanceof FileSystemException failure && failure.getReason() != null) {
            return failure.getReason();
        }
        // java.io puts the path first and the reason in brackets.
        return String.valueOf(cause.getMessage()).replaceFirst("(?s).* \\(([^()]*)\\)$", "$1");
    }
}
