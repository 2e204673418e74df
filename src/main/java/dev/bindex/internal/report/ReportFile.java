package dev.bindex.internal.report;

import dev.bindex.Fit;
import dev.bindex.internal.output.OutputFile;
import dev.bindex.internal.study.DemoTrial;
import java.io.IOException;
import java.nio.file.Path;

/** Saves a fit's report. */
public final class ReportFile {
    private ReportFile() {}

    /** Writes the file whole or not at all, and never over the fit or its data. */
    public static void write(Path folder, Path file) throws IOException {
        Fit fit = Fit.open(folder);
        String notice = fit.dataPath().filter(DemoTrial::isFile).isPresent() ? DemoTrial.NOTICE : "";
        OutputFile.write(file, OutputFile.partsOf(folder, fit), stream -> Report.write(folder, notice, stream));
    }
}
