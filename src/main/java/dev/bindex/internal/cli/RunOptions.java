package dev.bindex.internal.cli;

import dev.bindex.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that {@code fit} and {@code resume} share. */
final class RunOptions {
    @Option(
            names = "--until-ess",
            paramLabel = "N",
            description = "Go on until every monitored quantity has this ESS and R-hat at most 1.01.")
    @Nullable
    Double untilEss;

    @Option(
            names = "--max-draws",
            paramLabel = "N",
            description = "The most draws a chain for --until-ess. Default: " + Model.DEFAULT_MAX_DRAWS + ".")
    @Nullable
    Long maxDraws;

    @Option(names = "--checkpoint-seconds", paramLabel = "S", description = "Time between checkpoints. Default: 3.")
    @Nullable
    Double checkpointSeconds;

    @Option(names = "--quiet", description = "Print no progress or summary; warnings still show.")
    boolean quiet;
}
