package dev.bindex.internal.prior;

import dev.bindex.Fit;
import dev.bindex.Model;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Text;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.table.EncodedTrial;
import dev.bindex.table.Encoding;
import java.util.function.Consumer;

/**
 * The fit of an earlier trial, as a source of priors.
 *
 * @param name what messages call it, such as "the fit in first-trial"
 */
public record EarlierFit(Fit fit, String name) {
    /** The priors for a trial, once it is clear that the two outcomes can be compared. */
    public Prior priorFor(EncodedTrial trial, Model model, double weight, Consumer<String> warnings) {
        if (fit.model().family() != trial.family()) {
            throw new BadInputException(
                    Text.capitalised(name) + " has a " + Text.name(fit.model().family()) + " outcome and this trial a "
                            + Text.name(trial.family()) + " one, so its effects are on another scale.");
        }
        Encoding old = fit.encoding();
        String event = trial.encoding().event().orElse("");
        if (old.nonEvent().filter(event::equalsIgnoreCase).isPresent()) {
            throw new BadInputException("The event here is '" + event + "', but in " + name
                    + " that label is the absence of the event. Choose the same one with " + Setting.EVENT + ".");
        }
        if (!old.outcome().equalsIgnoreCase(trial.encoding().outcome())
                || !old.event().orElse(event).equalsIgnoreCase(event)) {
            warnings.accept("The outcome of " + name + " is '" + old.outcome() + "'"
                    + old.event().map(label -> " with event '" + label + "'").orElse("")
                    + ". Its priors assume that this trial's outcome means the same.");
        }
        return fit.priorFor(trial.trial(), weight, model);
    }
}
