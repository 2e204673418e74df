package dev.bindex.internal.host;

import dev.bindex.Fit;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** A temporary folder that only its owner can read, since it may hold patients' rows. Closing deletes it. */
record ScratchFolder(Path path) implements AutoCloseable {
    static ScratchFolder empty() throws IOException {
        return new ScratchFolder(Files.createTempDirectory("bindex"));
    }

    static ScratchFolder holding(Fit fit) throws IOException {
        ScratchFolder scratch = empty();
        try {
            fit.save(scratch.path);
        } catch (RuntimeException e) {
            scratch.close();
            throw e;
        }
        return scratch;
    }

    List<Path> files() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> all = Files.walk(path)) {
            for (Path each : all.sorted(Comparator.reverseOrder()).toList()) {
                if (!each.toFile().delete()) {
                    each.toFile().deleteOnExit(); // Windows keeps a file while it is open.
                }
            }
        }
    }
}
