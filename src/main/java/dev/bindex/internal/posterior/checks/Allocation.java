package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.ArmShares;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.Evidence;
import dev.bindex.table.TableFindings;
import java.util.List;
import java.util.Locale;

/** Finds an arm that a site fixes, or that columns predict beyond any propensity and the strata that the model has. */
final class Allocation implements ModelCheck {
    static final String NAME = "allocation";
    private static final String INDEPENDENT =
            "The model takes the rows to be independent, so every interval is too narrow.";

    private static final String FAULT = "the arms differ in their patients by more than chance";
    private static final String BIAS =
            "Differences between the arms' patients can pass for an effect of treatment, so the average effect may be biased, even in sign.";

    @Override
    public Verdict judge(CheckedFit fit) {
        Strata worst = fit.unevenStrata;
        if (worst != null && worst.fixTheArm) {
            return worst.copyTheArm() ? copiedBy(worst.column, fit) : fixedBy(worst.column, fit);
        }
        if (fit.clusters != null) {
            return inClusters(fit.clusters.identifier(), Verdict.Harm.AVERAGE, INDEPENDENT, fit);
        }
        RandomisedUnits units = fit.units;
        if (units.missTheirPropensity) {
            return wrongShare(units.rows);
        }
        if (!fit.unusedStrata().isEmpty()) {
            return unevenIn(fit.unusedStrata(), fit);
        }
        if (worst != null) {
            String name = worst.column.name();
            return fit.unevenDesign(name)
                    .map(strata -> unevenIn(List.of(strata), fit))
                    .orElseGet(() -> predictedBy(Labels.quote(name), List.of(name), fit));
        }
        Evidence trend = units.trend();
        if (trend.exceeds(ArmShares.DECISIVE)) {
            return predictedBy(units.covariates.describe(trend), units.covariates.namesIn(trend), fit);
        }
        String beyond = units.adjustedFor.isEmpty()
                ? ""
                : ", once " + Labels.list(units.adjustedFor) + " is allowed for, as the model does";
        return Verdict.pass(
                NAME,
                "The covariates do not predict the arm"
                        + (units.rows == fit.patients ? "" : " of the groups, which were randomised whole") + beyond
                        + ".");
    }

    private static Verdict copiedBy(ColumnValues column, CheckedFit fit) {
        String name = Labels.quote(column.name());
        return new Verdict(
                NAME,
                Verdict.Harm.CONFOUNDED,
                "the arm is fixed by " + name,
                "The arm is fixed by " + name + ", which seems to be the arm under another name.",
                confounded(column) + ".",
                fit.refits()
                        .leavingOut(
                                column.name(),
                                new Remedy(
                                        "If it only restates the arm, as a dose does, leave it out of the covariates. If it is a site, there are too few to compare the arms.")));
    }

    /** Labels have an effect for each group, which the treatment's cannot be told from. A number has only a slope. */
    private static Verdict fixedBy(ColumnValues column, CheckedFit fit) {
        String move = " Take it out of the covariates, and make it a group.";
        return column.labelled()
                ? inClusters(
                        column.name(),
                        Verdict.Harm.CONFOUNDED,
                        confounded(column) + ", and leaving the column out would make every interval too narrow."
                                + move,
                        fit)
                : inClusters(column.name(), Verdict.Harm.AVERAGE, INDEPENDENT + move, fit);
    }

    private static String confounded(ColumnValues column) {
        return "The model cannot tell the treatment's effect from that of " + Labels.quote(column.name());
    }

    private static Verdict inClusters(String column, Verdict.Harm harm, String consequence, CheckedFit fit) {
        String fault = "arm is fixed by " + Labels.quote(column);
        return new Verdict(
                NAME,
                harm,
                "the " + fault,
                "The " + fault + ": rows that share it share an arm, as when whole sites are randomised.",
                consequence,
                fit.refits().grouping("", column));
    }

    private static Verdict wrongShare(FittedValues patients) {
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the stated probability of treatment does not match the arms",
                String.format(
                        Locale.ROOT,
                        "The propensity averages %.2f, but a share of %.2f was treated.",
                        Moments.mean(patients.chances[1]),
                        Moments.mean(patients.arm)),
                "The main effects and the treatment's effect, the average too, can then be taken for each other.",
                new Remedy("Check that " + Setting.PROPENSITY
                        + " is the probability of the treated arm, or leave it out."));
    }

    /** For strata that the model lacks, or has only as a slope or in its index. */
    private static Verdict unevenIn(List<TableFindings.Strata> strata, CheckedFit fit) {
        List<String> names = strata.stream().map(TableFindings.Strata::name).toList();
        boolean unused = strata.get(0).role() == TableFindings.Strata.Role.UNUSED;
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the ratio of allocation varies with " + Labels.list(names),
                "The share treated differs between the values of " + Labels.list(names)
                        + (unused ? ", which the model leaves out," : "") + " by more than chance.",
                BIAS,
                fit.refits().stratifying(strata, fit.patients.trial.size()));
    }

    /** Randomisation balances whatever was measured before it, so a covariate that it did not balance is suspect. */
    private static Verdict predictedBy(String covariates, List<String> names, CheckedFit fit) {
        String cause = "The arm can be predicted from " + covariates + ", by more than randomisation allows.";
        if (fit.whole.model().scaling().propensityVaries()
                && fit.whole.encoding().strata().isEmpty()) {
            return new Verdict(
                    NAME,
                    Verdict.Harm.AVERAGE,
                    FAULT,
                    cause,
                    BIAS,
                    new Remedy(
                            "Leave out any covariate that was measured after randomisation. Otherwise check the column given to "
                                    + Setting.PROPENSITY + ": it does not account for this."));
        }
        Remedy remedy = new Remedy(
                "If it was measured afterwards, leave it out of the covariates. If instead the ratio of allocation depended on it, "
                        + "name the strata of the randomisation with " + Setting.STRATA
                        + (fit.patients.arms() > 2
                                ? ""
                                : ", or a column of each patient's probability of treatment with " + Setting.PROPENSITY)
                        + ".");
        // A column of few values may as well be the strata of the randomisation, so no refit drops it.
        boolean measurement = names.size() == 1
                && (fit.unevenStrata == null || fit.unevenStrata.column.values().count() >= Strata.FEWEST_SITES);
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                FAULT,
                cause + " It may have been measured after randomisation, and be a result of the treatment.",
                "Adjusting for such a column takes away part of the effect. Whatever the cause, the average effect may be biased, even in sign.",
                measurement ? fit.refits().leavingOut(names.get(0), remedy) : remedy);
    }
}
