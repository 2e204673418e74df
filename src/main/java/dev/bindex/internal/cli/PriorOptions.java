package dev.bindex.internal.cli;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.prior.EarlierFit;
import dev.bindex.internal.prior.PriorEditor;
import dev.bindex.internal.prior.PriorFile;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.table.EncodedTrial;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags for priors. An earlier fit comes first; a file replaces the parts it gives, and then so do the flags. */
final class PriorOptions {
    @Option(
            names = "--prior-direction",
            paramLabel = "a=X,b=Y",
            description = "Index coefficients in raw units, or 'estimate' to take them from this trial.")
    @Nullable
    String direction;

    @Option(
            names = "--prior-concentration",
            paramLabel = "L",
            description = "How firmly to hold that direction; 0 is flat. Default: 100.")
    @Nullable
    Double concentration;

    @Option(names = "--prior", paramLabel = "FILE", description = "JSON with direction, concentration, m0 and Q.")
    @Nullable
    Path file;

    @Option(names = "--prior-from", paramLabel = "DIR", description = "Take priors from the fit of an earlier trial.")
    @Nullable
    Path from;

    @Option(names = "--prior-weight", paramLabel = "W", description = "Discount that fit by W in (0, 1]. Default: 1.")
    @Nullable
    Double weight;

    @Nullable
    Fit earlierFit() {
        if (from == null && weight != null) {
            throw new BadInputException("--prior-weight discounts an earlier fit. Name one with --prior-from DIR.");
        }
        return from == null ? null : Fit.open(from);
    }

    Prior prior(EncodedTrial trial, Model model, @Nullable Fit earlier, Console console) {
        PriorEditor editor = new PriorEditor(
                earlier == null
                        ? Prior.defaults()
                        : new EarlierFit(earlier, "the fit in " + from)
                                .priorFor(trial, model, weight == null ? 1 : weight, console::warn),
                trial.encoding());
        if (file != null) {
            PriorFile.apply(file, editor);
        }
        if (direction != null) {
            if (direction.equalsIgnoreCase(PriorEditor.ESTIMATE)) {
                editor.estimatedDirection();
            } else {
                editor.direction(coefficients(direction));
            }
        }
        if (concentration != null) {
            editor.concentration(concentration);
        }
        return editor.prior();
    }

    private static Map<String, Double> coefficients(String typed) {
        Map<String, Double> coefficients = new LinkedHashMap<>();
        for (String item : typed.split(",", -1)) {
            // The name may hold one too, as in sex=M=0.4.
            int equals = item.lastIndexOf('=');
            String name = item.substring(0, Math.max(equals, 0)).strip();
            String value = item.substring(equals + 1).strip();
            if (name.isEmpty() || !Numbers.isNumber(value)) {
                throw new BadInputException("--prior-direction has '" + item
                        + "'. Write NAME=NUMBER for each covariate, as in age=0.6,risk=-0.3, or write estimate.");
            }
            if (coefficients.put(name, Double.parseDouble(value)) != null) {
                throw new BadInputException("--prior-direction names '" + name + "' twice.");
            }
        }
        return coefficients;
    }
}
