package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Numbers;
import dev.bindex.model.Trial;
import dev.bindex.table.Encoding;
import dev.bindex.table.TableFindings;
import java.nio.DoubleBuffer;
import java.util.Objects;
import java.util.stream.IntStream;

/** Finds dropped rows that are mostly of one arm, or of one status. */
final class MissingOutcomes implements ModelCheck {
    private static final String NAME = "missing_outcomes";

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.findings != null && (fit.findings.losses().followStatus() || !fit.hasManyRepeats());
    }

    /** That the dropped rows are those of one status must be said in any case, since no other warning then tells of them. */
    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        TableFindings.Losses losses = Objects.requireNonNull(fit.findings).losses();
        if (losses.followStatus()) {
            return byStatus(losses, fit);
        }
        if (losses.byArm().stream().allMatch(lost -> lost == 0)) {
            return Verdict.pass(
                    NAME, (fit.patients.arms() == 2 ? "Neither" : "No") + " arm lost a row to a missing value.");
        }
        Trial trial = fit.patients.trial;
        Encoding encoding = fit.whole.encoding();
        StringBuilder told = new StringBuilder();
        int last = fit.patients.arms() - 1;
        for (int arm = last; arm >= 0; arm--) {
            told.append(arm == last ? "" : arm == 0 ? ", and " : ", ")
                    .append(share(losses.byArm().get(arm), count(trial.arm(), arm)))
                    .append(arm == last ? " rows were dropped for a missing value on " : " on ")
                    .append(fit.whole.armName(arm));
        }
        String counts = told + ".";
        if (!losses.differByArm()) {
            return Verdict.pass(NAME, "The arms do not clearly lose different shares: " + counts);
        }
        String covariates = encoding.incomplete().isPresent()
                ? ""
                : "A row that lacks only a covariate can be kept with " + Setting.KEEP_INCOMPLETE + ". ";
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the arms lost different shares of their patients",
                "The arms lost different shares of their patients: " + counts,
                "Those who remain were not randomised, so the average effect may be biased, even in sign, and the design-based estimate with it.",
                new Remedy(covariates
                        + "No setting brings back a lost outcome. Find out why they left. Then fill in a bad outcome for "
                        + "them in the file, and a good one, and see whether the result holds under both."));
    }

    private static Verdict byStatus(TableFindings.Losses losses, CheckedFit fit) {
        Trial trial = fit.patients.trial;
        long events = count(trial.status().orElseThrow(), 1);
        long censored = trial.size() - events;
        boolean ofCensored = losses.censored() * events > losses.events() * censored;
        String kind = ofCensored ? "censored ones" : "ones with the event";
        boolean exactly = ofCensored && censored == 0 && losses.events() == 0;
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the dropped rows are the " + kind,
                "The dropped rows are " + (exactly ? "exactly" : "mostly") + " the " + kind + ": "
                        + share(losses.censored(), censored) + " censored rows have a missing value, and "
                        + share(losses.events(), events) + " rows with the event.",
                "The fit sees only the patients who " + (ofCensored ? "had" : "escaped")
                        + " the event, so every risk is too " + (ofCensored ? "high" : "low")
                        + " and the hazard ratio is biased.",
                new Remedy("Give every patient a time in "
                        + Labels.quote(fit.whole.encoding().outcome())
                        + ": that of the event or, if censored, the last at which they were known to be free of it."));
    }

    private static String share(long lost, long kept) {
        return Numbers.count(lost) + " of " + Numbers.count(lost + kept);
    }

    private static long count(DoubleBuffer column, int value) {
        return IntStream.range(0, column.limit())
                .filter(row -> column.get(row) == value)
                .count();
    }
}
