package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.table.RepeatedRows;

/** Finds several rows for one patient that no group allows for. */
final class IndependentRows implements ModelCheck {
    private static final String NAME = "independent_rows";
    private static final String HARM =
            "The model counts each row as a patient, so intervals are too narrow, TBI is too sure, "
                    + "and whether the effect varies cannot be tested. ";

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
        String explanation = found == null ? byCovariates(fit) : byIdentifier(found, fit);
        return new Verdict(NAME, Verdict.Harm.AVERAGE, "some patients have several rows", explanation);
    }

    private static String byIdentifier(RepeatedRows found, CheckedFit fit) {
        String count =
                "By " + Labels.quote(found.identifier()) + ", the " + Labels.count(fit.patients.trial.size(), "row")
                        + " belong to " + Labels.count(found.count(), "patient") + ". ";
        if (!fit.hasManyRepeats()) {
            return count + "Remove any row that was entered twice, or choose among them with " + Setting.WHERE
                    + ". Until then those patients count more than once, and no claim is made that the effect varies.";
        }
        String choice = found.visit().isEmpty() ? "" : ", such as one value of " + Labels.quote(found.visit());
        return count + HARM + "Keep one row for each with " + Setting.WHERE + choice
                + ", or give each patient an intercept. " + fit.refitWith(Setting.GROUP.to(found.identifier()));
    }

    private static String byCovariates(CheckedFit fit) {
        return "Rows match in " + Labels.list(fit.repeatedCovariates)
                + " as separate patients would not, so each patient or "
                + "cluster seems to have several. " + HARM + "Name the column that identifies them with "
                + Setting.GROUP
                + ", or keep one row for each with " + Setting.WHERE + ".";
    }
}
