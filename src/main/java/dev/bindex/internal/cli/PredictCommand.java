package dev.bindex.internal.cli;

import dev.bindex.Predictions;
import dev.bindex.Predictor;
import dev.bindex.internal.input.CsvOutput;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "predict", description = "Write each patient's effect, benefit index and recommended arm, as CSV.")
final class PredictCommand extends Subcommand {
    /** Enough rows to keep many cores busy, and few enough for a small heap. */
    private static final int BATCH_ROWS = 1 << 15;

    @Parameters(index = "0", paramLabel = "DIR", description = Help.FIT)
    Path folder = Path.of("");

    @Parameters(index = "1", paramLabel = "DATA", description = "The patients. " + Help.DATA)
    String data = "";

    @Option(names = "--id", paramLabel = "COL", description = "Copy this column to the output, after row.")
    @Nullable
    String id;

    @Option(
            names = "--keep-incomplete",
            description = "Insist on a fit that fills in missing covariates. One made with this flag always does.")
    boolean keepIncomplete;

    @Mixin
    OutputOption output = new OutputOption();

    @Option(names = "--threads", paramLabel = "T", description = Help.THREADS)
    @Nullable
    Integer threads;

    @Mixin
    InputOptions input = new InputOptions();

    private final Set<String> notes = new LinkedHashSet<>();
    private long rows;
    private long unscored;

    @Override
    void run(Console console) throws IOException {
        SavedFit saved = SavedFit.open(folder, console);
        if (keepIncomplete && saved.fit().encoding().incomplete().isEmpty()) {
            throw new BadInputException("The fit in " + folder
                    + " has no stand-ins for missing covariates. Fit it again with --keep-incomplete.");
        }
        Predictor predictor = Flags.apply(saved.fit().predictor(), threads, Predictor::threads);
        notes.addAll(predictor.notes());
        InfoCommand.noteScalarKernels(console);
        output.write(console, saved.inputs(data), stream -> {
            CsvOutput csv = new CsvOutput(stream);
            notes.addAll(input.reader(data, System.in)
                    .batches(
                            saved.fit().encoding(),
                            id,
                            BATCH_ROWS,
                            batch -> write(batch, predictor.predict(batch.table()), csv)));
        });
        notes.forEach(console::note);
        if (unscored > 0) {
            console.warn("No prediction for " + Numbers.count(unscored) + " of " + Numbers.count(rows)
                    + " rows. The note column says why.");
        }
    }

    private void write(TableReader.Batch batch, Predictions predictions, CsvOutput csv) throws IOException {
        Table table = predictions.toTable();
        if (batch.firstRow() == 0) {
            writeHeader(table.names(), csv);
        }
        TableCsv.writeRows(table, csv, row -> {
            csv.number(batch.firstRow() + row + 1);
            if (id != null) {
                csv.text(batch.ids().get(row));
            }
            unscored += predictions.get(row).isPresent() ? 0 : 1;
        });
        rows += table.size();
        notes.addAll(predictions.notes());
    }

    private void writeHeader(List<String> names, CsvOutput csv) throws IOException {
        csv.text("row");
        if (id != null) {
            boolean taken = id.equalsIgnoreCase("row") || names.stream().anyMatch(id::equalsIgnoreCase);
            csv.text(taken ? "id" : id);
        }
        csv.row(names.toArray(String[]::new));
    }
}
