package dev.bindex.internal.output;

import dev.bindex.Fit;
import dev.bindex.internal.store.Retries;
import dev.bindex.internal.text.FileFaults;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.ArrayList;
import java.util.List;

/** Writes a file whole or not at all. */
public final class OutputFile {
    /** Produces a file's bytes. It must flush any buffer of its own, and may close the stream. */
    public interface Printer {
        void writeTo(OutputStream stream) throws IOException;
    }

    private OutputFile() {}

    public static void write(Path file, List<Path> inputs, Printer content) throws IOException {
        check(file, inputs);
        try {
            if (isStream(file)) {
                writeTo(file, content, StandardOpenOption.APPEND);
            } else {
                replace(Files.exists(file) ? file.toRealPath() : file, content);
            }
        } catch (IOException e) {
            throw new IOException("Cannot write " + file + ": " + FileFaults.reason(e) + ".", e);
        }
    }

    /** A saved fit's own files, and its trial's file. */
    public static List<Path> partsOf(Path folder, Fit fit) throws IOException {
        List<Path> parts = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "{fit.json,chain-*.npy,bindex.*}")) {
            files.forEach(parts::add);
        }
        fit.dataPath().ifPresent(path -> parts.add(Path.of(path)));
        return parts;
    }

    /** Refuses a path that cannot be written or would replace an input, before any work is spent. */
    public static void check(Path file, List<Path> inputs) throws IOException {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder. Give --out the name of a file.");
        }
        Path folder = file.getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            throw new BadInputException("Cannot write " + file + ": there is no folder " + folder + ".");
        }
        if (!Files.isRegularFile(file)) {
            return;
        }
        for (Path input : inputs) {
            if (Files.exists(input) && Files.isSameFile(file, input)) {
                throw new BadInputException(
                        "Writing " + file + " would destroy one of the inputs. Give --out another name.");
            }
        }
        if (!Files.isWritable(file)) {
            throw new IOException("Cannot write " + file + ": it is read-only.");
        }
    }

    /** A device, a pipe or a name for an open descriptor, rather than a file of its own. */
    public static boolean isStream(Path file) {
        return (Files.exists(file) && !Files.isRegularFile(file))
                || file.startsWith("/dev/fd")
                || file.toString().startsWith("/dev/std");
    }

    private static void replace(Path file, Printer content) throws IOException {
        Path partial = file.resolveSibling(".bindex-" + Long.toHexString(System.nanoTime()) + ".partial");
        Files.createFile(partial).toFile().deleteOnExit();
        try {
            // Predictions are patient data, so a private file must stay private.
            PosixFileAttributeView old = Files.getFileAttributeView(file, PosixFileAttributeView.class);
            if (old != null && Files.exists(file)) {
                Files.setPosixFilePermissions(partial, old.readAttributes().permissions());
            }
            writeTo(partial, content, StandardOpenOption.WRITE);
            Retries.rename(partial, file);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    private static void writeTo(Path file, Printer content, StandardOpenOption mode) throws IOException {
        try (OutputStream stream = Files.newOutputStream(file, mode)) {
            content.writeTo(stream);
        }
    }
}
