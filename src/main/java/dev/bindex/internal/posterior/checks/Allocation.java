package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.scan.DirectionScan;
import dev.bindex.internal.posterior.scan.Evidence;
import java.util.Locale;

/** Finds an arm that the covariates predict, beyond any propensity that was given, or that a site fixes. */
final class Allocation implements ModelCheck {
    private static final String NAME = "allocation";

    @Override
    public Verdict judge(CheckedFit fit) {
        Strata worst = fit.unevenStrata;
        if (worst != null && worst.fixTheArm()) {
            return fixedBy(worst);
        }
        if (Strata.whole(fit.patients).logEvidence() > Math.log(DECISIVE)) {
            return wrongShare(fit.patients);
        }
        if (worst != null) {
            return predictedBy(Labels.quote(worst.column), fit);
        }
        Evidence trend = scan(fit);
        return trend.exceeds(DECISIVE)
                ? predictedBy(fit.all.describe(trend), fit)
                : Verdict.pass(NAME, "The covariates do not predict the arm.");
    }

    private static Evidence scan(CheckedFit fit) {
        double[] variance = new double[fit.patients.size()];
        for (int i = 0; i < variance.length; i++) {
            variance[i] = fit.patients.propensity[i] * (1 - fit.patients.propensity[i]);
        }
        return DirectionScan.forVariation(fit.all.columns(), fit.patients.centredArm, variance)
                .runWithoutInteractions();
    }

    /** Labels have an effect for each group, which the treatment's cannot be told from. A number has only a slope. */
    private static Verdict fixedBy(Strata strata) {
        String name = Labels.quote(strata.column);
        String harm = strata.labelled
                ? "The model cannot tell the treatment's effect from that of " + name
                        + ", and leaving the column out would make every interval too narrow."
                : "The model takes the rows to be independent, so every interval is too narrow.";
        return new Verdict(
                NAME,
                strata.labelled ? Verdict.Harm.CONFOUNDED : Verdict.Harm.AVERAGE,
                "the arm is fixed by " + name,
                "The arm is fixed by " + name + ": rows that share it share an arm, as when whole sites are "
                        + "randomised or a patient has several rows. " + harm
                        + " Fit one row for each site or patient that was randomised, with its mean outcome.");
    }

    private static Verdict wrongShare(FittedValues patients) {
        return new Verdict(
                NAME,
                Verdict.Harm.AVERAGE,
                "the stated probability of treatment does not match the arms",
                String.format(
                                Locale.ROOT,
                                "The propensity averages %.2f, but a share of %.2f was treated. The main effects and the "
                                        + "treatment's effect, the average too, can then be taken for each other. ",
                                Moments.mean(patients.propensity),
                                Moments.mean(patients.treated))
                        + "Check that " + Setting.PROPENSITY
                        + " is the probability of the treated arm, or leave it out.");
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
                "The arm can be predicted from " + covariates + ", by more than randomisation allows. Differences "
                        + "between the arms' patients can pass for an effect of treatment, so the average effect may be "
                        + "biased, even in sign. " + remedy);
    }
}
