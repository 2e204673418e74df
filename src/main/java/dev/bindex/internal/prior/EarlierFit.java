package dev.bindex.internal.prior;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Prior;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import java.util.List;
import java.util.function.Consumer;

/**
 * The fit of an earlier trial, as a source of priors.
 *
 * @param name what messages call it, such as "the fit in first-trial"
 */
public record EarlierFit(Fit fit, String name) {
    /** The priors for a trial, once it is clear that the two outcomes can be compared. */
    public Prior priorFor(EncodedTrial trial, Model model, double weight, Consumer<String> warnings) {
        Family before = fit.model().family();
        if (Families.of(before).kind() != Families.of(trial.family()).kind()) {
            throw new BadInputException(
                    Text.capitalised(name) + " has " + withArticle(before) + " outcome and this trial "
                            + withArticle(trial.family()) + " one, so its effects are on another scale.");
        }
        Encoding old = fit.encoding();
        Encoding next = trial.encoding();
        requireSameOrder(old.levels(), next.levels());
        // Two status columns may well be coded in opposite ways, as CNSR and an event's flag are.
        String event = old.status().orElse("").equalsIgnoreCase(next.status().orElse(""))
                ? next.event().orElse(null)
                : null;
        if (event != null && old.nonEvent().filter(event::equalsIgnoreCase).isPresent()) {
            throw new BadInputException("The event here is '" + event + "', but in " + name
                    + " that label is the absence of the event. Choose the same one with " + Setting.EVENT + ".");
        }
        if (!old.outcome().equalsIgnoreCase(next.outcome())
                || (old.event().isPresent() && !old.event().get().equalsIgnoreCase(event))) {
            warnings.accept("The outcome of " + name + " is '" + old.outcome() + "'"
                    + old.event().map(label -> " with event '" + label + "'").orElse("")
                    + old.status().map(status -> " in '" + status + "'").orElse("")
                    + ". Its priors assume that this trial's outcome means the same.");
        }
        return fit.priorFor(trial.trial(), weight, model);
    }

    /** With the levels reversed, every effect would have the wrong sign. */
    private void requireSameOrder(List<String> old, List<String> next) {
        List<String> oldKeys = old.stream().map(Labels::levelKey).toList();
        List<String> nextKeys = next.stream().map(Labels::levelKey).toList();
        if (!oldKeys.stream()
                .filter(nextKeys::contains)
                .toList()
                .equals(nextKeys.stream().filter(oldKeys::contains).toList())) {
            throw new BadInputException("In " + name + " the levels run " + Labels.list(old) + ", and here "
                    + Labels.list(next) + ". Give them the same order with " + Setting.LEVELS + ".");
        }
    }

    private static String withArticle(Family family) {
        return (Text.name(family).startsWith("o") ? "an " : "a ") + Text.name(family);
    }
}
