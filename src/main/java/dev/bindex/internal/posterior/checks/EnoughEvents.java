package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import java.nio.DoubleBuffer;

/** Finds too many main effects for the events, or for the patients where those are the limit. */
final class EnoughEvents implements ModelCheck {
    private static final String NAME = "enough_events";

    /** With fewer for each main effect, a logistic model exaggerates its effects by a tenth or more. */
    private static final int LEAST_EACH = 5;

    /** What limits the number of effects that a trial can estimate. */
    private record Supply(long count, String noun) {}

    @Override
    public Verdict judge(CheckedFit fit) {
        int effects = fit.patients.trial.mainNames().size();
        Supply supply = supply(fit.patients);
        String tally = Labels.count(supply.count(), supply.noun()) + " for " + Labels.count(effects, "main effect");
        // Effects that share a learned scale fit no more than the data support.
        boolean shrunk = fit.extensions().sparse();
        if (supply.count() >= (long) LEAST_EACH * (shrunk ? 1 : Math.max(1, effects))) {
            return Verdict.pass(NAME, "The trial has " + tally + (shrunk ? ", with a learned scale." : "."));
        }
        String harm = fit.patients.family.kind() == OutcomeKind.EVENT
                ? "Such a model fits noise and exaggerates the treatment's effect, the average too."
                : "Such a model fits noise, and its estimates, the average effect too, lean on the priors.";
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the trial has too few " + supply.noun() + "s for its model",
                "The trial has only " + tally + ", and needs at least " + LEAST_EACH + " for each. " + harm + " "
                        + remedy(fit, supply));
    }

    private static String remedy(CheckedFit fit, Supply supply) {
        long affordable = supply.count() / LEAST_EACH;
        return affordable == 0
                ? "No model can say much from so few."
                : "Keep at most " + affordable + " in " + Setting.MAIN
                        + ", counting each level of a site or other label, or shrink them all. "
                        + fit.refitWith(Setting.SPARSE.toString());
    }

    private static Supply supply(FittedValues patients) {
        DoubleBuffer outcome = patients.trial.outcome();
        int size = outcome.limit();
        OutcomeKind kind = patients.family.kind();
        if (kind == OutcomeKind.MEASUREMENT) {
            return new Supply(size, "patient");
        }
        long events = 0;
        for (int i = 0; i < size; i++) {
            events += (long) outcome.get(i);
        }
        if (kind == OutcomeKind.EVENT && size - events < events) {
            return new Supply(size - events, "non-event");
        }
        return events < size ? new Supply(events, "event") : new Supply(size, "patient");
    }
}
