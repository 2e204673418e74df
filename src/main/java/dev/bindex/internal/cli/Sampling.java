package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.Progress;
import dev.bindex.ProgressListener;
import dev.bindex.internal.text.Text;
import dev.bindex.internal.wording.fit.SummaryText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.function.Function;

/** Runs chains into a folder with a progress bar, and says how to go on if they are stopped. */
final class Sampling implements ProgressListener {
    private final Console console;
    private final ProgressDisplay bar;

    private Sampling(Console console, ProgressDisplay bar) {
        this.console = console;
        this.bar = bar;
    }

    static Fit run(Console console, Path folder, boolean quiet, Function<ProgressListener, Fit> chains) {
        InfoCommand.noteScalarKernels(console);
        CleanStop.awaitCheckpoint();
        try (ProgressDisplay bar = console.progress("Sweeps", quiet)) {
            return chains.apply(new Sampling(console, bar));
        } catch (CancellationException e) {
            console.note(
                    Files.exists(folder.resolve("fit.json"))
                            ? "Stopped. To go on from the last checkpoint:" + Text.command("resume", folder)
                            : "Stopped before sampling began.");
            throw e;
        }
    }

    /** Prints the result of a fit that has just been saved. */
    static void conclude(Fit fit, Path folder, boolean quiet, Console console) {
        try {
            SavedFit saved = new SavedFit(folder, fit);
            if (!quiet) {
                console.out().print(SummaryText.of(fit, saved::refit));
            }
            saved.printWarnings(console);
        } catch (CancellationException e) {
            console.note("Stopped, but the fit is saved. To see it:" + Text.command("summary", folder));
            throw e;
        }
        Path report = folder.resolve(SavedFit.REPORT_NAME);
        if (Files.exists(report)
                && report.toFile().lastModified()
                        < folder.resolve("fit.json").toFile().lastModified()) {
            console.warn(report + " shows an earlier fit. To renew it:" + Text.command("report", folder));
        } else if (!quiet) {
            console.note("\nSaved in " + folder + ". For a report to show others:" + Text.command("report", folder));
        }
    }

    @Override
    public void update(Progress progress) {
        bar.update(progress.sweeps(), progress.totalSweeps(), progress.warmingUp() ? "warm-up" : "sampling");
    }

    @Override
    public void notice(String message) {
        console.note(message);
    }
}
