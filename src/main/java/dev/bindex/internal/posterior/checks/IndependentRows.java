package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.table.RepeatedRows;

/** Finds several rows for one patient that no group allows for. */
final class IndependentRows implements ModelCheck {
    private static final String NAME = "independent_rows";
    private static final String HARM =
            "The model counts each row as a patient, so intervals are too narrow, TBI is too sure, "
                    + "and whether the effect varies cannot be tested.";

    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        RepeatedRows found = fit.repeatedPatients;
        if (found == null && fit.repeatedCovariates.isEmpty()) {
            return Verdict.pass(
                    NAME,
                    fit.patients.groups.any()
                            ? "No rows seem to share a patient, beyond what the groups allow for."
                            : "No rows seem to share a patient.");
        }
        return found == null ? byCovariates(fit) : byIdentifier(found, fit);
    }

    private static Verdict failure(String cause, String consequence, Remedy remedy) {
        return new Verdict(NAME, Verdict.Harm.AVERAGE, "some patients have several rows", cause, consequence, remedy);
    }

    private static Verdict byIdentifier(RepeatedRows found, CheckedFit fit) {
        String count =
                "By " + Labels.quote(found.identifier()) + ", the " + Labels.count(fit.patients.trial.size(), "row")
                        + " belong to " + Labels.count(found.count(), "patient") + ".";
        if (!fit.hasManyRepeats()) {
            return failure(
                    count,
                    "Those with several count more than once, and no claim is made that the effect varies.",
                    new Remedy(
                            "Remove any row that was entered twice, or choose among them with " + Setting.WHERE + "."));
        }
        String choice = found.visit().isEmpty() ? "" : ", such as one value of " + Labels.quote(found.visit());
        return failure(
                count,
                HARM,
                fit.refits()
                        .grouping(
                                "Keep one row for each with " + Setting.WHERE + choice
                                        + ", or give each patient an intercept.",
                                found.identifier()));
    }

    private static Verdict byCovariates(CheckedFit fit) {
        return failure(
                "Rows match in " + Labels.list(fit.repeatedCovariates)
                        + " as separate patients would not, so each patient or cluster seems to have several.",
                HARM,
                new Remedy("Name the column that identifies them with " + Setting.GROUP
                        + ", or keep one row for each with " + Setting.WHERE + "."));
    }
}
