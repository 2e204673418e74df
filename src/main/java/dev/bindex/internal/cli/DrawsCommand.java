package dev.bindex.internal.cli;

import dev.bindex.DrawSink;
import dev.bindex.Fit;
import dev.bindex.internal.input.CsvOutput;
import dev.bindex.internal.posterior.prediction.Contrasts;
import dev.bindex.internal.store.FitFolder;
import dev.bindex.internal.store.Manifest;
import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import dev.bindex.table.EncodedRows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "draws", description = "Write the sign-aligned draws as CSV, in the form that R's posterior reads.")
final class DrawsCommand extends Subcommand {
    /** Each row becomes a column of the output. */
    static final int MAX_CONTRAST_ROWS = 100_000;

    @Parameters(paramLabel = "DIR", description = Help.FIT)
    Path folder = Path.of("");

    @Option(
            names = "--contrast",
            paramLabel = "DATA",
            description = "Add delta[i] for each row i of this file; with several arms, delta[ARM][i].")
    @Nullable
    String patients;

    @Mixin
    OutputOption output = new OutputOption();

    @Mixin
    InputOptions input = new InputOptions();

    @Override
    void run(Console console) throws IOException {
        SavedFit saved = SavedFit.open(folder, console);
        Fit fit = saved.fit();
        if (Arrays.stream(fit.chains()).allMatch(chain -> fit.drawCount(chain) == 0)) {
            throw new BadInputException(
                    "The fit has no draws yet. Wait for it, or go on with it:" + Text.command("resume", folder));
        }
        List<String> header = new ArrayList<>(List.of(".chain", ".iteration", ".draw"));
        header.addAll(fit.parameterNames());
        UnaryOperator<double[]> deltas =
                patients == null ? draw -> new double[0] : deltas(fit, patients, header, console);
        output.write(console, patients == null ? saved.inputs() : saved.inputs(patients), stream -> {
            CsvOutput csv = new CsvOutput(stream);
            csv.row(header.toArray(String[]::new));
            try {
                fit.forEachDraw(new Lines(csv, deltas));
            } catch (UncheckedIOException e) {
                throw e.getCause();
            }
            csv.flush();
        });
    }

    /** The function from a draw to the patients' contrasts. Adds their names to the header. */
    private UnaryOperator<double[]> deltas(Fit fit, String data, List<String> header, Console console)
            throws IOException {
        EncodedRows rows = read(fit, data, console);
        Manifest manifest = FitFolder.read(folder).manifest();
        double[][] index = rows.indexAndGaps();
        Contrasts contrasts = new Contrasts(manifest.scaling(), manifest.layout(), index);
        int[] blank = IntStream.range(0, rows.size())
                .filter(row -> Arrays.stream(index).anyMatch(column -> Double.isNaN(column[row])))
                .toArray();
        if (blank.length > 0) {
            console.warn("No contrast for " + Numbers.count(blank.length) + " of " + Numbers.count(rows.size())
                    + " rows. The first is row " + (blank[0] + 1) + ": " + rows.note(blank[0]) + ".");
        }
        header.addAll(contrasts.names());
        double[] values = new double[contrasts.size()];
        return draw -> {
            contrasts.evaluate(draw, values);
            return values;
        };
    }

    private EncodedRows read(Fit fit, String data, Console console) throws IOException {
        List<EncodedRows> read = new ArrayList<>();
        input.reader(data, System.in)
                .batches(fit.encoding(), null, MAX_CONTRAST_ROWS + 1, batch -> {
                    if (batch.table().size() > MAX_CONTRAST_ROWS) {
                        throw new BadInputException("--contrast takes at most " + Numbers.count(MAX_CONTRAST_ROWS)
                                + " rows, since each becomes a column. Split " + data + ", or use predict.");
                    }
                    read.add(fit.encoding().encode(batch.table()));
                })
                .forEach(console::note);
        read.get(0).notes().forEach(console::note);
        return read.get(0);
    }

    /** Writes one line a draw. */
    private static final class Lines implements DrawSink {
        private final CsvOutput csv;
        private final UnaryOperator<double[]> deltas;
        private long written;

        Lines(CsvOutput csv, UnaryOperator<double[]> deltas) {
            this.csv = csv;
            this.deltas = deltas;
        }

        @Override
        public void accept(int chain, long draw, double[] values) {
            csv.number(chain + 1L).number(draw + 1).number(++written);
            for (double value : values) {
                csv.number(value);
            }
            for (double delta : deltas.apply(values)) {
                csv.number(delta);
            }
            try {
                csv.endRow();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
