package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.internal.wording.fit.SummaryText;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "summary", description = "Print a fit's results and diagnostics.")
final class SummaryCommand extends Subcommand {
    @Parameters(paramLabel = "DIR", description = Help.FIT + " It may still be running.")
    Path folder = Path.of("");

    @Option(names = "--json", description = "Print JSON, with every parameter.")
    boolean json;

    @Override
    void run(Console console) {
        Fit fit = Fit.open(folder);
        SavedFit saved = new SavedFit(folder, fit);
        if (json) {
            console.out().println(fit.summary().toJson(saved::worded));
        } else {
            console.out().print(SummaryText.of(fit, saved::refit));
        }
        saved.printWarnings(console);
    }
}
