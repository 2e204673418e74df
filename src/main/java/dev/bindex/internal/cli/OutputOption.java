package dev.bindex.internal.cli;

import dev.bindex.internal.output.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --out} flag of a command that writes to standard output by default. */
final class OutputOption {
    @Option(names = "--out", paramLabel = "FILE", description = "Write to this file instead of standard output.")
    @Nullable
    Path file;

    /** Writes the content, unless that would replace one of the inputs. */
    void write(Console console, List<Path> inputs, OutputFile.Printer content) throws IOException {
        if (file == null || file.toString().equals("-")) {
            content.writeTo(console.bytes());
        } else {
            OutputFile.write(file, inputs, content);
        }
    }
}
