package dev.bindex.internal.cli;

import dev.bindex.internal.report.ReportFile;
import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write a fit's report as one HTML file that works offline.")
final class ReportCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = Help.FIT)
    Path folder = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "The file to write. Default: DIR/" + SavedFit.REPORT_NAME + ".")
    @Nullable
    Path file;

    @Override
    void run(Console console) throws IOException {
        Path target = file == null ? folder.resolve(SavedFit.REPORT_NAME) : file;
        ReportFile.write(folder, target);
        console.out().println(target);
    }
}
