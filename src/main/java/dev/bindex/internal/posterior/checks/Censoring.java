package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.table.Encoding;
import java.util.List;
import java.util.stream.Stream;

/** Finds times to an event that were fitted as plain numbers, with their status forgotten, or that were fitted without their entries. */
final class Censoring implements ModelCheck {
    private static final String NAME = "censoring";

    @Override
    public boolean appliesTo(CheckedFit fit) {
        OutcomeKind kind = fit.patients.family.kind();
        return fit.findings != null
                && (((kind == OutcomeKind.MEASUREMENT || kind == OutcomeKind.COUNT)
                                && fit.patients.trial.exposure().isEmpty())
                        || (!fit.findings.entry().isEmpty() && fit.pieces().isEmpty()));
    }

    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        Encoding encoding = fit.whole.encoding();
        String entry = encoding.findings().orElseThrow().entry();
        if (!entry.isEmpty()) {
            return new Verdict(
                    NAME,
                    Verdict.Harm.AVERAGE,
                    "the rows seem to have come under observation late",
                    "The unused column " + Labels.quote(entry)
                            + " looks like the time at which each row came under observation.",
                    "This fit takes every row to be at risk from time 0, so its risks are too low and its hazard ratio may be biased.",
                    new Remedy("If it is, and " + Labels.quote(encoding.outcome())
                                    + " runs from the same origin, count each row only from then.")
                            .with(Setting.ENTRY, entry));
        }
        String status = encoding.findings().orElseThrow().status();
        if (status.isEmpty()) {
            return Verdict.pass(NAME, "No unused column looks like the status of a time to an event.");
        }
        // The direction of benefit and any threshold were for the time, and would now be for its hazard.
        Remedy remedy = fit.refits()
                .exact(
                        "If it is one, estimate the hazard ratio instead. That takes the event to be bad; for a good one, "
                                + "such as recovery, add " + Setting.HIGHER_IS_BETTER + ".")
                .with(Setting.STATUS, status);
        Stream.of(Setting.FAMILY, Setting.HIGHER_IS_BETTER, Setting.THRESHOLD, Setting.VARIANCE_BY_ARM)
                .forEach(setting -> remedy.implying(setting, List.of()));
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the outcome seems to be a time to an event, fitted without its status",
                Labels.quote(encoding.outcome()) + " looks like a time to an event, and the unused column "
                        + Labels.quote(status) + " like its status.",
                "This fit counts every censored time as an event, and takes a "
                        + (fit.whole.model().higherIsBetter() ? "longer" : "shorter")
                        + " time to be better. Its effect is biased, and it may recommend the wrong arm.",
                remedy);
    }
}
