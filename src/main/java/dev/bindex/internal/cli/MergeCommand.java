package dev.bindex.internal.cli;

import dev.bindex.Fit;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "merge", description = "Join chains that were run apart into one fit.")
final class MergeCommand extends Subcommand {
    @Parameters(
            paramLabel = "DIR",
            arity = "1..*",
            description = "Fits that differ only in --first-chain and --chains.")
    List<Path> parts = new ArrayList<>();

    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The folder for the joined fit.")
    Path folder = Path.of("");

    @Option(names = "--force", description = Help.FORCE)
    boolean force;

    @Option(names = "--quiet", description = "Print no summary; warnings still show.")
    boolean quiet;

    @Override
    void run(Console console) {
        Fit.merge(parts.stream().map(Fit::open).toList()).save(folder, force, console::note);
        Sampling.conclude(Fit.open(folder), folder, quiet, console);
    }
}
