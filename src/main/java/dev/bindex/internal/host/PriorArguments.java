package dev.bindex.internal.host;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.prior.EarlierFit;
import dev.bindex.internal.prior.PriorEditor;
import dev.bindex.internal.prior.PriorFile;
import dev.bindex.model.Prior;
import dev.bindex.table.EncodedTrial;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Combines the arguments for priors in the command line's order: the earlier fit, then {@code prior}, then the rest. */
final class PriorArguments {
    static final List<String> NAMES = List.of("prior", "prior_direction", "prior_concentration", "prior_weight");

    private PriorArguments() {}

    static Prior prior(
            Arguments arguments, EncodedTrial trial, Model model, @Nullable Fit earlier, Consumer<String> notes) {
        double weight = arguments.get("prior_weight").map(Argument::number).orElse(1.0);
        // A setting with nothing to act on gets a note and not an error, since the released wrappers let it pass.
        if (earlier == null && weight != 1) {
            notes.accept("`prior_weight` has no effect without `prior_from`.");
        }
        PriorEditor editor = new PriorEditor(
                earlier == null
                        ? Prior.defaults()
                        : new EarlierFit(earlier, "the earlier fit").priorFor(trial, model, weight, notes),
                trial.encoding());
        arguments.get("prior").ifPresent(prior -> whole(prior, editor));
        arguments.get("prior_direction").ifPresent(direction -> direction(direction, editor));
        Prior soFar = editor.prior();
        arguments.get("prior_concentration").ifPresent(concentration -> {
            if (soFar.directionEstimated() || !soFar.direction().isEmpty()) {
                editor.concentration(concentration.number());
            } else {
                notes.accept("`prior_concentration` has no effect without `prior_direction`.");
            }
        });
        return editor.prior();
    }

    private static void whole(Argument prior, PriorEditor editor) {
        if (prior.value().isTextual()) {
            PriorFile.apply(Path.of(prior.text()), editor);
        } else {
            PriorFile.apply(prior.value(), editor);
        }
    }

    private static void direction(Argument direction, PriorEditor editor) {
        if (direction.value().asText().equalsIgnoreCase(PriorEditor.ESTIMATE)) {
            editor.estimatedDirection();
            return;
        }
        Map<String, Double> coefficients = new LinkedHashMap<>();
        direction.named().forEach((name, value) -> coefficients.put(name, value.number()));
        editor.direction(coefficients);
    }
}
