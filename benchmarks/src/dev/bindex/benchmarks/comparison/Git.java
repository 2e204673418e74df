package dev.bindex.benchmarks.comparison;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the comparisons ask of the repository, whose root is the current folder. */
public final class Git {
    private static final int SHORT_HASH = 7;

    private Git() {}

    public static String hash(String commit) throws IOException {
        try {
            return run("rev-parse", "--verify", "--end-of-options", commit + "^{commit}");
        } catch (IOException e) {
            throw new IOException(
                    "The commit " + commit + " is not here. The comparison needs a clone with its history; in a"
                            + " shallow one, run git fetch --unshallow.",
                    e);
        }
    }

    public static String abbreviate(String hash) {
        return hash.substring(0, SHORT_HASH);
    }

    public static boolean isInHistory(String hash) throws IOException {
        return run("rev-list", "--max-count=1", hash, "^HEAD").isEmpty();
    }

    public static boolean hasUncommittedCode() throws IOException {
        return !run("status", "--porcelain", "--", "pom.xml", "src/main", "benchmarks/src", "native-config")
                .isEmpty();
    }

    /** Writes a commit's files into a folder. */
    static void export(String hash, Path folder) throws IOException {
        Path archive = Files.createDirectories(folder).resolve("files.tar");
        run("archive", "--output=" + archive, hash);
        Programs.output(folder, List.of("tar", "-xf", archive.toString()));
        Files.delete(archive);
    }

    private static String run(String... arguments) throws IOException {
        return Programs.output(
                Path.of("").toAbsolutePath(),
                Stream.concat(Stream.of("git"), Stream.of(arguments)).toList());
    }
}
