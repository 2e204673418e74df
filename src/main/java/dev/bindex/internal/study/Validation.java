package dev.bindex.internal.study;

import dev.bindex.Benefit;
import dev.bindex.Model;
import dev.bindex.Predictions;
import dev.bindex.Predictor;
import dev.bindex.internal.design.Redundancy;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Cross-validated, doubly robust estimates of the mean outcome under the fitted rule and under each single arm. A gain
 * is positive where the rule is better.
 *
 * @param treatedShare the share of patients whom the rule treats
 */
public record Validation(
        Measured rule,
        Measured treatAll,
        Measured treatNone,
        Measured gainOverAll,
        Measured gainOverNone,
        double treatedShare) {
    public static final int DEFAULT_FOLDS = 5;
    public static final int MOST_FOLDS = 100;

    /** At most this often is a gain claimed where there is none. */
    public static final double ERROR_RATE = 0.05;

    /** The normal quantile that goes with that rate, one-sided. */
    private static final double CRITICAL_VALUE = 1.6449;

    /** Beating the better arm means beating both, so the two tests need no correction for being two. */
    public boolean gainShown() {
        return gainOverAll.mean() > CRITICAL_VALUE * gainOverAll.se()
                && gainOverNone.mean() > CRITICAL_VALUE * gainOverNone.se();
    }

    /**
     * Fits the model once for each fold.
     *
     * @param threads limits the threads of each fold's predictor
     * @param progress told the number of folds finished
     */
    public static Validation run(
            Model model, Trial trial, int foldCount, UnaryOperator<Predictor> threads, IntConsumer progress) {
        if (foldCount < 2 || foldCount > MOST_FOLDS) {
            throw new BadInputException(
                    "The number of folds is " + foldCount + "; it must be from 2 to " + MOST_FOLDS + ".");
        }
        // A fault of the whole trial is better reported as that than as one of the first fold.
        model.chain(trial, 0);
        TrialUnits units = new TrialUnits(trial);
        Folds folds = new Folds(trial, units, foldCount, model.seed());
        Endpoint endpoint = new Endpoint(trial, shaped(model, trial));
        HeldOut heldOut = new HeldOut(trial, endpoint);
        for (int fold = 0; fold < foldCount; fold++) {
            progress.accept(fold);
            int[] rows = folds.heldOut(fold);
            try {
                Trial training = folds.training(fold, endpoint);
                Prior prior = model.prior();
                for (Redundancy redundant : folds.redundant(fold)) {
                    prior = redundant.outOfDirection(prior, training.indexNames());
                }
                Predictor predictor = endpoint.modelFor(forFold(model.prior(prior), trial, training), training)
                        .seed(Streams.seed(model.seed(), fold))
                        .fit(training)
                        .predictor();
                heldOut.add(rows, threads.apply(predictor).predict(folds.covariates(rows)));
            } catch (BadInputException e) {
                throw new BadInputException(
                        "The trial cannot be fitted without fold " + (fold + 1) + ". " + e.getMessage()
                                + " More folds leave more patients in each fit.",
                        e);
            }
        }
        return of(heldOut.control, heldOut.treated, heldOut.treats, model.higherIsBetter(), units::standardError);
    }

    /** The model's family, with the horizon or the levels that it takes from the whole trial. */
    public static OutcomeFamily shaped(Model model, Trial trial) {
        OutcomeFamily family = Families.of(model.family());
        return family.withShape(family.shapeOf(trial, model.horizon().orElse(0)));
    }

    /** A fold may have lost a covariate that was named for normal scores. Its tables come from its own patients. */
    private static Model forFold(Model model, Trial whole, Trial training) {
        if (model.normalScores().isEmpty()) {
            return model;
        }
        return model.normalScores(model.settledFor(whole).normalScores().stream()
                .filter(name -> training.indexNames().contains(name)
                        || training.mainNames().contains(name))
                .toList());
    }

    /**
     * Each patient's outcome also shapes the rules that score the other folds, so the patients' terms are correlated,
     * and where the rule is mostly noise their plain variance is half the truth. The missing part is the same for the
     * rule and both gains, and to second order is at most the plain variance of either gain. That bound is added.
     */
    static Validation of(
            double[] control,
            double[] treated,
            boolean[] treats,
            boolean higherIsBetter,
            ToDoubleFunction<double[]> standardError) {
        int size = treats.length;
        double sign = higherIsBetter ? 1 : -1;
        double[] rule = new double[size];
        double[] overAll = new double[size];
        double[] overNone = new double[size];
        for (int i = 0; i < size; i++) {
            rule[i] = treats[i] ? treated[i] : control[i];
            overAll[i] = sign * (rule[i] - treated[i]);
            overNone[i] = sign * (rule[i] - control[i]);
        }
        double shared = Math.min(standardError.applyAsDouble(overAll), standardError.applyAsDouble(overNone));
        return new Validation(
                widened(rule, standardError, shared),
                widened(treated, standardError, 0),
                widened(control, standardError, 0),
                widened(overAll, standardError, shared),
                widened(overNone, standardError, shared),
                (double) IntStream.range(0, size).filter(i -> treats[i]).count() / size);
    }

    private static Measured widened(double[] terms, ToDoubleFunction<double[]> standardError, double extra) {
        return new Measured(Moments.mean(terms), Math.hypot(standardError.applyAsDouble(terms), extra));
    }

    /** For each patient, an unbiased guess at the outcome in each arm, from a fit that did not see them. */
    private static final class HeldOut {
        final double[] control;
        final double[] treated;
        final boolean[] treats;
        private final Trial trial;
        private final Endpoint endpoint;
        private final double share;

        HeldOut(Trial trial, Endpoint endpoint) {
            this.endpoint = endpoint;
            this.trial = trial;
            control = new double[trial.size()];
            treated = new double[trial.size()];
            treats = new boolean[trial.size()];
            DoubleBuffer arm = trial.treated();
            share = IntStream.range(0, trial.size()).mapToDouble(arm::get).sum() / trial.size();
        }

        /** Predictions are per unit of exposure and at the mean propensity; the correction removes any bias. */
        void add(int[] rows, Predictions predictions) {
            for (int k = 0; k < rows.length; k++) {
                int row = rows[k];
                Benefit benefit = predictions.get(k).orElseThrow();
                double exposure =
                        trial.exposure().map(column -> column.get(row)).orElse(1.0);
                double propensity =
                        trial.propensity().map(column -> column.get(row)).orElse(share);

                double arm = trial.treated().get(row);
                double ifControl = exposure * benefit.meanControl().orElseThrow();
                double ifTreated = exposure * benefit.meanTreated().orElseThrow();
                control[row] = ifControl + (1 - arm) / (1 - propensity) * endpoint.residual(row, ifControl);
                treated[row] = ifTreated + arm / propensity * endpoint.residual(row, ifTreated);
                treats[row] = benefit.recommendsTreatment();
            }
        }
    }
}
