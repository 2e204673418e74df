package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.internal.output.OutputFile;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.FlagWording;
import dev.bindex.internal.wording.RefitCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A fit that a command reads from its folder. */
record SavedFit(Path folder, Fit fit) {
    static final String REPORT_NAME = "report.html";

    static SavedFit open(Path folder, Console console) {
        Fit fit = Fit.open(folder);
        if (!fit.isComplete()) {
            console.warn("The fit in " + folder + " is partial: it is still running, or was interrupted."
                    + " This uses its draws so far.");
        }
        return new SavedFit(folder, fit);
    }

    void printWarnings(Console console) {
        for (String warning : fit.summary().warnings()) {
            console.warn(worded(warning));
        }
    }

    /** One of the summary's messages, with flags for its settings and the whole command for any refit. */
    String worded(String message) {
        return FlagWording.about(folder).apply(message) + refit(message);
    }

    /** The command that a message advises, on a line of its own; or nothing. */
    String refit(String message) {
        RefitCommand command = new RefitCommand(fit.arguments(), unusedSibling().toString());
        return fit.summary().advice().stream()
                .filter(advice -> advice.text().equals(message))
                .findFirst()
                .flatMap(command::following)
                .map(words -> Text.command(words.toArray()))
                .orElse("");
    }

    /** A folder for a refit, which leaves this fit to compare with. */
    private Path unusedSibling() {
        Path own = folder.normalize();
        String name = own.toString().isEmpty() || own.endsWith("..") ? "refit" : own + "-refit";
        Path sibling = Path.of(name);
        for (int number = 2; Files.exists(sibling); number++) {
            sibling = Path.of(name + number);
        }
        return sibling;
    }

    /** What no output may replace: the fit's own files, the trial's file, and the command's other inputs. */
    List<Path> inputs(String... data) throws IOException {
        List<Path> inputs = OutputFile.partsOf(folder, fit);
        for (String path : data) {
            inputs.add(Path.of(path.equals("-") ? "/dev/stdin" : path));
        }
        return inputs;
    }
}
