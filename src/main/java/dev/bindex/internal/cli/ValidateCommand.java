package dev.bindex.internal.cli;

import dev.bindex.Predictor;
import dev.bindex.internal.study.Validation;
import dev.bindex.internal.wording.fit.SummaryText;
import dev.bindex.internal.wording.fit.ValidationOutput;
import dev.bindex.table.EncodedTrial;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "validate", description = "Cross-validate the fitted rule against giving each arm to everyone.")
final class ValidateCommand extends Subcommand {
    @Mixin
    FitOptions options = new FitOptions();

    @Option(names = "--folds", paramLabel = "K", description = "Folds. Default: ${DEFAULT-VALUE}.")
    int folds = Validation.DEFAULT_FOLDS;

    @Option(names = "--json", description = "Print the results as JSON.")
    boolean json;

    @Option(names = "--quiet", description = "Show no progress.")
    boolean quiet;

    @Override
    void run(Console console) throws IOException {
        FitOptions.Prepared prepared = options.prepare(console);
        EncodedTrial trial = prepared.trial();
        InfoCommand.noteScalarKernels(console);
        Validation result;
        try (ProgressDisplay progress = console.progress("Folds", quiet)) {
            result = Validation.run(
                    prepared.model(),
                    trial.trial(),
                    folds,
                    predictor -> Flags.apply(predictor, options.sampler.threads, Predictor::threads),
                    done -> progress.update(done, folds));
        }
        ValidationOutput output = new ValidationOutput(result, trial, prepared.model(), folds);
        if (json) {
            SummaryText.choices(trial.encoding(), prepared.model()).forEach(console::note);
            output.printJson(console.out());
        } else {
            output.printText(console.out());
        }
    }
}
