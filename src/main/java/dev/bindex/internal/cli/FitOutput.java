package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.internal.report.Report;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;

/** What the command line shows of a fit, for R and Python to show too. */
public final class FitOutput {
    private FitOutput() {}

    public static String summary(Fit fit) {
        StringWriter text = new StringWriter();
        SummaryText.print(fit, new PrintWriter(text));
        return text.toString();
    }

    /** The summary's lines on the arms, the outcome and the direction of benefit. */
    public static List<String> choices(Fit fit) {
        return SummaryText.choices(fit.encoding(), fit.model());
    }

    /** Writes the file whole or not at all, and never over the fit or its data. */
    public static void writeReport(Path folder, Path file) throws IOException {
        SavedFit saved = new SavedFit(folder, Fit.open(folder));
        String notice = DemoCommand.isDemo(saved.fit()) ? DemoCommand.NOTICE : "";
        OutputFile.write(file, saved.inputs(), stream -> Report.write(folder, notice, stream));
    }
}
