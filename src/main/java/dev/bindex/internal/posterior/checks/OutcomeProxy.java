package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.internal.posterior.draws.DrawSample;
import dev.bindex.table.Encoding;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Finds covariates that give the outcome away, as a final value and a baseline give the change. */
final class OutcomeProxy implements ModelCheck {
    private static final String NAME = "outcome_proxy";

    /** No measurement before treatment explains this share of an outcome's variance, but one that was rounded does. */
    private static final double EXACT = 0.999;

    /** With fewer patients for each main effect, on either side of a binary outcome, a perfect fit may be chance. */
    private static final int LEAST_EACH = 5;

    private static final int LEAST_PATIENTS = 20;

    /** A covariate is named if its main effect is this share of the largest. */
    private static final double PART = 0.2;

    @Override
    public boolean appliesTo(CheckedFit fit) {
        return fit.main.columns().length > 0;
    }

    @Override
    public boolean needsIndependentRows() {
        return false;
    }

    @Override
    public Verdict judge(CheckedFit fit) {
        FittedValues patients = fit.patients;
        int least =
                Math.max(LEAST_PATIENTS, LEAST_EACH * patients.trial.mainNames().size());
        boolean given = patients.family.kind() == OutcomeKind.EVENT
                ? separates(patients, least)
                : patients.size() >= least && explainedShare(patients) > EXACT;
        if (!given) {
            return Verdict.pass(NAME, "The covariates do not give the outcome away.");
        }
        List<String> columns = columnsThatCount(fit);
        return new Verdict(
                NAME,
                Verdict.Harm.CONFOUNDED,
                "the covariates give the outcome exactly",
                "The covariates give the outcome exactly, through " + Labels.list(columns) + ".",
                "A covariate that is part of the outcome takes up the whole effect of treatment, and leaves none to estimate.",
                columns.size() == 1
                        ? fit.refits()
                                .leavingOut(
                                        columns.get(0),
                                        new Remedy(
                                                "Leave it out of the covariates, unless it was known before randomisation."))
                        : new Remedy("Leave out of " + Setting.INDEX + " and " + Setting.MAIN
                                + " whichever was not known before randomisation."));
    }

    private static boolean separates(FittedValues patients, int least) {
        DoubleSummaryStatistics[] byOutcome = {new DoubleSummaryStatistics(), new DoubleSummaryStatistics()};
        for (int i = 0; i < patients.size(); i++) {
            byOutcome[(int) patients.outcome[i]].accept(patients.baseline[i]);
        }
        return Math.min(byOutcome[0].getCount(), byOutcome[1].getCount()) >= least
                && byOutcome[0].getMax() < byOutcome[1].getMin();
    }

    /** The squared correlation of the outcome with the main effect. */
    private static double explainedShare(FittedValues patients) {
        double mean = Moments.mean(patients.outcome);
        double covariance = 0;
        for (int i = 0; i < patients.size(); i++) {
            covariance += (patients.outcome[i] - mean) * patients.baseline[i] / (patients.size() - 1);
        }
        return covariance * covariance / (Moments.variance(patients.outcome) * Moments.variance(patients.baseline));
    }

    private static List<String> columnsThatCount(CheckedFit fit) {
        List<Encoding.Covariate> main = fit.whole.encoding().main();
        DrawSample sample = fit.whole.scorer().sample();
        double[] sizes = Arrays.stream(sample.means(sample.layout().main().start() + 1, main.size()))
                .map(Math::abs)
                .toArray();
        double largest = Arrays.stream(sizes).max().orElse(0);
        return IntStream.range(0, sizes.length)
                .filter(j -> sizes[j] >= PART * largest)
                .boxed()
                .flatMap(j -> main.get(j).factors().stream())
                .map(Encoding.Factor::column)
                .distinct()
                .toList();
    }
}
