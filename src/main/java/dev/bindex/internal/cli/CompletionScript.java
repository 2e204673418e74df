package dev.bindex.internal.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.AutoComplete;

/** Run by the build, to write the archive's completion script for bash and zsh. */
public final class CompletionScript {
    private CompletionScript() {}

    /** Writes the script to the file that the one argument names. */
    public static void main(String[] args) throws IOException {
        Files.writeString(Path.of(args[0]), AutoComplete.bash("bindex", Commands.parser(null)));
    }
}
