package dev.bindex.internal.cli;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.study.DemoTrial;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "demo", description = "Simulate a trial, fit it, print the result and write its report.")
final class DemoCommand extends Subcommand {
    static final String DATA_NAME = "demo-trial.csv";
    static final String NOTICE = "This trial is simulated: no patient in it is real, and it is no medical evidence.";
    private static final long SEED = 1;

    @Option(names = "--out", paramLabel = "DIR", description = "The folder to write. Default: ${DEFAULT-VALUE}.")
    Path folder = Path.of("bindex-demo");

    @Override
    void run(Console console) throws IOException {
        run(console, Bindex.model(Family.BINOMIAL));
    }

    void run(Console console, Model settings) throws IOException {
        if (Files.exists(folder.resolve("fit.json")) && !isDemo(Fit.open(folder))) {
            throw new BadInputException(folder + " holds a fit that is not the demo's. Give --out another folder.");
        }
        if (Files.isRegularFile(folder)) {
            throw new BadInputException(folder + " is a file. Give --out the name of a folder.");
        }
        Path data = Files.createDirectories(folder).resolve(DATA_NAME);
        OutputFile.write(data, List.of(), stream -> TableCsv.write(DemoTrial.table(SEED), stream));
        console.out().println(Text.wrap(NOTICE) + "\n");
        console.out().flush();

        TableReader.Encoded read =
                new InputOptions().reader(data.toString(), System.in).encode(DemoTrial.columns());
        Model model = settings.replace(true).source(data.toAbsolutePath().toString(), read.sha256());
        Fit fit = Sampling.run(
                console, folder, false, progress -> model.progress(progress).fit(read.trial(), folder));
        Path report = folder.resolve(SavedFit.REPORT_NAME);
        SummaryText.print(fit, console.out());
        fit.summary().warnings().forEach(console::warn);
        console.out()
                .println("\nOpen " + report + " in a browser, or get each patient's benefit index:"
                        + Text.command("predict", folder, data, "--id", "patient"));
    }

    static boolean isDemo(Fit fit) {
        return fit.dataPath().filter(path -> path.endsWith(DATA_NAME)).isPresent();
    }
}
