package dev.bindex.internal.cli;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Resumption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "resume", description = "Finish an interrupted fit, or extend a finished one.")
final class ResumeCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = Help.FIT)
    Path folder = Path.of("");

    @Option(names = "--draws", paramLabel = "N", description = "Extend each chain to N kept draws in all.")
    @Nullable
    Long draws;

    @Option(names = "--threads", paramLabel = "T", description = Help.THREADS)
    @Nullable
    Integer threads;

    @Option(
            names = "--ignore-changed-data",
            description = "Go on from the folder's copy of the trial, although the data file has changed.")
    boolean ignoreChangedData;

    @Mixin
    RunOptions run = new RunOptions();

    @Override
    void run(Console console) {
        Resumption resumption = resumption();
        Fit fit = Sampling.run(
                console,
                folder,
                run.quiet,
                progress -> resumption.progress(progress).run());
        Sampling.conclude(fit, folder, run.quiet, console);
    }

    private Resumption resumption() {
        Resumption resumption = Bindex.resume(folder).ignoreChangedData(ignoreChangedData);
        resumption = Flags.apply(resumption, draws, Resumption::draws);
        resumption = Flags.apply(resumption, threads, Resumption::threads);
        resumption = Flags.apply(resumption, run.untilEss, Resumption::untilEss);
        resumption = Flags.apply(resumption, run.maxDraws, Resumption::maxDraws);
        return Flags.apply(resumption, run.checkpointSeconds, Resumption::checkpointSeconds);
    }
}
