package dev.bindex.benchmarks.comparison;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/**
 * One side of a comparison: the working tree, or a commit that is built beside it, under target/commits.
 *
 * @param classPath its own classes, benchmarks and libraries
 */
public record Build(String name, Path root, String classPath) {
    /** In place of a commit, this names the working tree itself. */
    public static final String WORKING_TREE = ".";

    /** Release 0.2.0, which the speed targets are measured against. */
    public static final String LAST_RELEASE = "0e11728";

    private static final Path COMMITS = Path.of("target", "commits").toAbsolutePath();

    public static Build workingTree() {
        return new Build("the working tree", Path.of("").toAbsolutePath(), System.getProperty("java.class.path"));
    }

    /** Builds a commit, unless an earlier run has. */
    public static Build of(String commit) throws IOException {
        if (commit.equals(WORKING_TREE)) {
            return workingTree();
        }
        String hash = Git.hash(commit);
        Path root = COMMITS.resolve(hash);
        Path libraries = root.resolve("target/benchmarks.classpath");
        Files.createDirectories(COMMITS);
        try (FileChannel turn =
                FileChannel.open(COMMITS.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            turn.lock();
            if (!Files.exists(libraries)) {
                System.out.println("Building " + Git.abbreviate(hash) + " in " + root);
                Git.export(hash, root);
                // Each commit knows how to build itself, and does so before it runs anything.
                Programs.output(root, List.of(root.resolve("benchmarks/launch").toString(), "-version"));
            }
        }
        String classPath = String.join(
                File.pathSeparator,
                root.resolve("target/benchmark-classes").toString(),
                root.resolve("target/classes").toString(),
                Files.readString(libraries).strip());
        return new Build(Git.abbreviate(hash), root, classPath);
    }
}
