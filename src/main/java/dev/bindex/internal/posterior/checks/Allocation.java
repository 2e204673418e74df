package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.Evidence;
import dev.bindex.internal.posterior.scan.RowDependence;
import java.util.Locale;

/** Finds an arm that the covariates predict, beyond any propensity that was given, or that a site fixes. */
final class Allocation implements ModelCheck {
    private static final String NAME = "allocation";
    private static final String INDEPENDENT =
            "The model takes the rows to be independent, so every interval is too narrow.";

    /** The check looks at the whole trial, at strata and at trends, and the three share one limit's false alarms. */
    static final double EACH_LOOK = 3 * DECISIVE;

    /** Fewer values than this are no sites, but the arm under another name. */
    private static final int FEWEST_SITES = 6;

    @Override
    public Verdict judge(CheckedFit fit) {
        Strata worst = fit.unevenStrata;
        if (worst != null && worst.fixTheArm()) {
            return fixedBy(worst.column, fit);
        }
        if (fit.clusters != null) {
            return inClusters(fit.clusters.identifier(), Verdict.Harm.AVERAGE, INDEPENDENT, fit);
        }
        RandomisedUnits units = fit.units;
        if (Strata.whole(units).logEvidence() > Math.log(EACH_LOOK)) {
            return wrongShare(units.rows);
        }
        if (worst != null) {
            return predictedBy(Labels.quote(worst.column.name()), fit);
        }
        Evidence trend = DirectionScan.forVariation(
                        units.covariates.columns(), units.centredArm(), units.armVariance(), RowDependence.NONE)
                .runWithoutInteractions();
        if (trend.exceeds(EACH_LOOK)) {
            return predictedBy(units.covariates.describe(trend), fit);
        }
        return Verdict.pass(
                NAME,
                "The covariates do not predict the arm"
                        + (units.rows == fit.patients ? "." : " of the groups, which were randomised whole."));
    }

    /** Labels have an effect for each group, which the treatment's cannot be told from. A number has only a slope. */
    private static Verdict fixedBy(ColumnValues column, CheckedFit fit) {
        String name = Labels.quote(column.name());
        String confounded = "The model cannot tell the treatment's effect from that of " + name;
        if (column.values().count() < FEWEST_SITES) {
            return new Verdict(
                    NAME,
                    Verdict.Harm.CONFOUNDED,
                    "the arm is fixed by " + name,
                    "The arm is fixed by " + name + ".",
                    confounded + ".",
                    fit.refits()
                            .leavingOut(
                                    column.name(),
                                    new Remedy(
                                            "If it only restates the arm, as a dose does, leave it out of the covariates. If it is a site, there are too few to compare the arms.")));
        }
        String move = " Take it out of the covariates, and make it a group.";
        return column.labelled()
                ? inClusters(
                        column.name(),
                        Verdict.Harm.CONFOUNDED,
                        confounded + ", and leaving the column out would make every interval too narrow." + move,
                        fit)
                : inClusters(column.name(), Verdict.Harm.AVERAGE, INDEPENDENT + move, fit);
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
                        Moments.mean(patients.propensity),
                        Moments.mean(patients.treated)),
                "The main effects and the treatment's effect, the average too, can then be taken for each other.",
                new Remedy("Check that " + Setting.PROPENSITY
                        + " is the probability of the treated arm, or leave it out."));
    }

    private static Verdict predictedBy(String covariates, CheckedFit fit) {
        String remedy = fit.whole.model().scaling().propensityVaries()
                ? "Check the column given to " + Setting.PROPENSITY + ": it does not account for this."
                : "If the ratio of allocation varied, put each patient's probability of treatment in a column, and name "
                        + "it with " + Setting.PROPENSITY + ".";
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the arms differ in their patients by more than chance",
                "The arm can be predicted from " + covariates + ", by more than randomisation allows.",
                "Differences between the arms' patients can pass for an effect of treatment, so the average effect may be biased, even in sign.",
                new Remedy(remedy));
    }
}
