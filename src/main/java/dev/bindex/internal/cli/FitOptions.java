package dev.bindex.internal.cli;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.input.TableReader;
import dev.bindex.internal.output.OutputFile;
import dev.bindex.table.EncodedTrial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The data file and every flag that defines a model of it, which {@code fit} and {@code validate} share. */
final class FitOptions {
    /** A trial and the model to fit to it. */
    record Prepared(EncodedTrial trial, Model model) {}

    @Parameters(paramLabel = "DATA", description = "The trial. " + Help.DATA)
    String data = "";

    @Mixin
    ColumnOptions columns = new ColumnOptions();

    @Option(
            names = "--higher-is-better",
            description = "A higher outcome or level, or the event, is good. Default: bad.")
    boolean higherIsBetter;

    @Option(
            names = "--threshold",
            paramLabel = "T",
            description = "The least benefit that counts, on the link scale. Default: 0.")
    @Nullable
    Double threshold;

    @Option(
            names = "--horizon",
            paramLabel = "T",
            description = "The time by which a survival outcome's risks are given. Default: the median follow-up.")
    @Nullable
    Double horizon;

    @Mixin
    PriorOptions priors = new PriorOptions();

    @Mixin
    SamplerOptions sampler = new SamplerOptions();

    @Option(
            names = "--proposal-concentration",
            paramLabel = "L",
            description = "Fix the proposal for the direction. Default: adapt it in warm-up.")
    @Nullable
    Double proposalConcentration;

    Prepared prepare(Console console) throws IOException {
        Fit earlier = priors.earlierFit();
        TableReader.Encoded read = columns.read(data, earlier == null ? null : earlier.encoding(), console);
        EncodedTrial trial = read.trial();
        Model model = sampler.applyTo(Bindex.model(trial.family()), trial.trial());
        model = model.higherIsBetter(higherIsBetter)
                .prior(priors.prior(trial, model, earlier, console))
                .source(source(), read.sha256());
        model = Flags.apply(model, threshold, Model::threshold);
        model = Flags.apply(model, horizon, Model::horizon);
        return new Prepared(trial, Flags.apply(model, proposalConcentration, Model::proposalConcentration));
    }

    /** The path to check on resume. A pipe or a descriptor cannot be read again. */
    private String source() {
        Path path = Path.of(data).toAbsolutePath();
        boolean isStream = data.equals("-") || !Files.isRegularFile(path) || OutputFile.isStream(path);
        return isStream ? "-" : path.toString();
    }
}
