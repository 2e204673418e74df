package dev.bindex.benchmarks.guard;

import dev.bindex.benchmarks.comparison.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file that names the commit which the guard compares with. */
final class BaselineCommit {
    private static final Path FILE = Path.of("benchmarks", "baseline-commit");

    private BaselineCommit() {}

    static String read() throws IOException {
        String hash = Git.hash(Files.readString(FILE).strip());
        if (!Git.isInHistory(hash)) {
            throw new IOException(
                    FILE + " names " + Git.abbreviate(hash) + ", which is not in this branch's history, so"
                            + " a clone would lack it. After a rebase, run benchmarks/guard --update again.");
        }
        return hash;
    }

    static void update() throws IOException {
        if (Git.hasUncommittedCode()) {
            throw new IOException("The baseline is a commit, so commit your changes to the code first.");
        }
        String hash = Git.hash("HEAD");
        Files.writeString(FILE, hash + "\n");
        System.out.println("The baseline is now " + Git.abbreviate(hash) + ". Commit " + FILE + ".");
    }
}
