package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.wording.fit.SummaryText;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "fit",
        description = "Fit the model to a trial, and save the fit in a folder.",
        customSynopsis = "bindex fit DATA --outcome COL --treatment COL --index a,b,c --out DIR [OPTIONS]")
final class FitCommand extends Subcommand {
    @Option(names = "--out", paramLabel = "DIR", required = true, description = "The folder for the fit.")
    Path folder = Path.of("");

    @Mixin
    FitOptions options = new FitOptions();

    @Option(
            names = "--first-chain",
            paramLabel = "K",
            description = "Number the chains from K, to merge them with others later. Default: 1.")
    int firstChain = 1;

    @Mixin
    RunOptions run = new RunOptions();

    @Option(names = "--force", description = Help.FORCE)
    boolean force;

    @Spec
    CommandSpec spec = CommandSpec.create();

    @Override
    void run(Console console) throws IOException {
        Sampling.conclude(fit(console), folder, run.quiet, console);
    }

    Fit fit(Console console) throws IOException {
        if (firstChain < 1) {
            throw new BadInputException("--first-chain is " + firstChain + "; chains are numbered from 1.");
        }
        if (run.maxDraws != null && run.untilEss == null) {
            throw new BadInputException("--max-draws limits --until-ess. For a fixed length, use --draws.");
        }
        FitOptions.Prepared prepared = options.prepare(console);
        Model model = withRunFlags(prepared.model());
        if (run.quiet) {
            SummaryText.choices(prepared.trial().encoding(), model).forEach(console.out()::println);
        }
        return Sampling.run(
                console, folder, run.quiet, progress -> model.progress(progress).fit(prepared.trial(), folder));
    }

    private Model withRunFlags(Model base) {
        Model model = base.firstChain(firstChain - 1)
                .replace(force)
                .arguments(spec.root().commandLine().getParseResult().originalArgs());
        model = Flags.apply(model, run.untilEss, Model::untilEss);
        model = Flags.apply(model, run.maxDraws, Model::maxDraws);
        return Flags.apply(model, run.checkpointSeconds, Model::checkpointSeconds);
    }
}
