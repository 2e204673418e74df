package dev.bindex.benchmarks.comparison;

import dev.bindex.benchmarks.probe.PortableTrial;
import dev.bindex.benchmarks.probe.Probe;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;

/** A temporary folder for what a comparison hands to both its sides. */
public final class Scratch implements AutoCloseable {
    private final Path folder = Files.createTempDirectory("bindex-comparison");

    /** Copies the probe's package, which can then go first on a class path without the rest of the working tree. */
    public Scratch() throws IOException {
        Path copy = Files.createDirectories(
                probeClasses().resolve(Probe.class.getPackageName().replace('.', '/')));
        try (Stream<Path> files = Files.list(
                Path.of(Probe.class.getResource("Probe.class").toURI()).getParent())) {
            for (Path file : files.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        } catch (URISyntaxException e) {
            throw new IllegalStateException(e);
        }
    }

    public Path probeClasses() {
        return file("classes");
    }

    public Path file(String name) {
        return folder.resolve(name);
    }

    /** The file of a trial, which takes the place of the one before. */
    public Path hold(PortableTrial trial) throws IOException {
        Path file = file("trial");
        trial.write(file);
        return file;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }
}
