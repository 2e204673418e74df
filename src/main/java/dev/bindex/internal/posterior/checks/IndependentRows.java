package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.text.Numbers;
import dev.bindex.table.RepeatedRows;
import dev.bindex.table.TableFindings;
import java.util.List;
import java.util.Objects;

/** Finds several rows for one patient that no group allows for, or that no group can. */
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
        if (!fit.pieces().isEmpty()) {
            return inPieces(fit);
        }
        TableFindings.BaselineRows baseline = fit.baselineRows();
        if (baseline != null) {
            return beforeTreatment(baseline, fit);
        }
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

    private static Verdict inPieces(CheckedFit fit) {
        if (fit.patients.trial.entry().isPresent()) {
            return new Verdict(
                    NAME,
                    Verdict.Harm.PATIENTS,
                    "some pieces of follow-up could not be joined",
                    "The rows that share " + Labels.quote(fit.pieces())
                            + " seem to be pieces of one follow-up, but some do not start where the last stopped, or change their arm.",
                    "The hazard ratio stands if the pieces do not overlap. But each counts as a patient in averages, and whether the effect varies cannot be tested.",
                    new Remedy("Check their times, and give every piece the arm to which its patient was randomised."));
        }
        String entry = Objects.requireNonNull(fit.findings).entry();
        Remedy remedy = entry.isEmpty()
                ? new Remedy("Name the column of the times at which the pieces start with " + Setting.ENTRY + ".")
                : new Remedy("Give the times at which the pieces start, so that each patient counts once.")
                        .with(Setting.ENTRY, entry);
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the rows are pieces of one follow-up",
                "The rows that share " + Labels.quote(fit.pieces())
                        + " seem to be pieces of one follow-up, each starting where the last stopped.",
                "The model takes each piece as a patient who was followed from time 0, so risks and the hazard ratio are wrong, and an intercept for each patient makes them worse.",
                remedy);
    }

    private static Verdict beforeTreatment(TableFindings.BaselineRows baseline, CheckedFit fit) {
        Remedy remedy = new Remedy(
                        "Leave those rows out with " + Setting.WHERE + ". Their outcome is better as a covariate. "
                                + "Keeping only the last visit estimates the effect at that visit, and needs no group for each patient.")
                .with(Setting.WHERE, baseline.visit() + "=" + baseline.last());
        int groupings = fit.patients.trial.groups().size();
        if (fit.repeatedPatients == null) {
            remedy = groupings == 1 ? remedy.implying(Setting.GROUP, List.of()) : remedy.withoutCommand();
        }
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "some rows seem to be from before treatment",
                "The arms do not clearly differ where " + Labels.quote(baseline.visit()) + " is "
                        + Labels.quote(baseline.first())
                        + ", and do later. So those " + Numbers.count(baseline.rows()) + " of the "
                        + Labels.count(fit.patients.trial.size(), "row")
                        + " seem to be from before treatment, or before it acts.",
                "The model counts them as outcomes of treatment, which dilutes its effect.",
                remedy);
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
