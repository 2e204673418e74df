package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.internal.output.OutputFile;
import dev.bindex.internal.report.ReportFile;
import dev.bindex.internal.study.DemoTrial;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.fit.SummaryText;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Encoding;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Simulate a trial, fit it, print the result and write its report.")
final class DemoCommand extends Subcommand {

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to write. Default: ${DEFAULT-VALUE}.")
    Path folder = Path.of("bindex-demo");

    @Override
    void run(Console console) throws IOException {
        run(console, List.of());
    }

    void run(Console console, List<String> fitFlags) throws IOException {
        if (Files.exists(folder.resolve("fit.json"))
                && Fit.open(folder).dataPath().filter(DemoTrial::isFile).isEmpty()) {
            throw new BadInputException(folder + " holds a fit that is not the demo's. Give --out another folder.");
        }
        if (Files.isRegularFile(folder)) {
            throw new BadInputException(folder + " is a file. Give --out the name of a folder.");
        }
        Table table = DemoTrial.table(DemoTrial.SEED);
        Path data = Files.createDirectories(folder).resolve(DemoTrial.FILE_NAME);
        OutputFile.write(data, List.of(), stream -> TableCsv.write(table, stream));
        console.out().println(DemoTrial.NOTICE);
        console.out().println();
        console.out().flush();

        // A real command line, so that the report's "repeat this run" is true.
        List<String> args = new ArrayList<>(List.of("fit", data.toString(), "--out", folder.toString(), "--force"));
        args.addAll(columnFlags(DemoTrial.columns().encode(table).encoding()));
        args.addAll(fitFlags);
        FitCommand command =
                (FitCommand) Commands.selected(Commands.parser("fit").parseArgs(args.toArray(String[]::new)));
        Fit fit = command.fit(console);
        console.out().print(SummaryText.of(fit, note -> ""));
        new SavedFit(folder, fit).printWarnings(console);

        Path report = folder.resolve(SavedFit.REPORT_NAME);
        ReportFile.write(folder, report);
        console.out().println();
        console.out()
                .println("Open " + report + " in a browser, or get each patient's benefit index:"
                        + Text.command("predict", folder, data, "--id", "patient"));
    }

    private static List<String> columnFlags(Encoding encoding) {
        List<String> flags =
                new ArrayList<>(List.of("--outcome", encoding.outcome(), "--treatment", encoding.treatment()));
        flags.addAll(List.of("--index", columns(encoding.index()), "--main", columns(encoding.main())));
        encoding.sources().stream()
                .filter(source -> source.levels().size() > 2)
                .forEach(source -> flags.addAll(List.of(
                        "--reference", source.name() + "=" + source.levels().get(0))));
        return flags;
    }

    private static String columns(List<Encoding.Covariate> covariates) {
        return covariates.stream()
                .map(covariate -> covariate.factors().get(0).column())
                .distinct()
                .collect(Collectors.joining(","));
    }
}
