package dev.bindex.internal.study;

import dev.bindex.Benefit;
import dev.bindex.Model;
import dev.bindex.Predictions;
import dev.bindex.Predictor;
import dev.bindex.internal.design.ArmChances;
import dev.bindex.internal.design.Redundancy;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Prior;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cross-validated, doubly robust estimates of the mean outcome under the fitted rule and under each single arm. A gain
 * is positive where the rule is better.
 *
 * @param arms what each arm gives, the control first
 */
public record Validation(Measured rule, List<SingleArm> arms) {
    /**
     * Giving one arm to everyone.
     *
     * @param gain the rule's over that
     * @param share the share of the patients to whom the rule gives this arm
     */
    public record SingleArm(Measured value, Measured gain, double share) {}

    public static final int DEFAULT_FOLDS = 5;
    public static final int MOST_FOLDS = 100;

    /** At most this often is a gain claimed where there is none. */
    public static final double ERROR_RATE = 0.05;

    /** The normal quantile that goes with that rate, one-sided. */
    private static final double CRITICAL_VALUE = 1.6449;

    /** Beating the best arm means beating each, so the tests need no correction for their number. */
    public boolean gainShown() {
        return arms.stream().allMatch(arm -> arm.gain.mean() > CRITICAL_VALUE * arm.gain.se());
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
        return of(heldOut.outcomes, heldOut.recommended, model.higherIsBetter(), units::standardError);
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
     * rule and every gain, and to second order is at most the plain variance of any gain. That bound is added.
     */
    static Validation of(
            double[][] outcomes, int[] recommended, boolean higherIsBetter, ToDoubleFunction<double[]> standardError) {
        int size = recommended.length;
        double sign = higherIsBetter ? 1 : -1;
        double[] rule = IntStream.range(0, size)
                .mapToDouble(i -> outcomes[recommended[i]][i])
                .toArray();
        List<double[]> gains = Stream.of(outcomes)
                .map(arm -> IntStream.range(0, size)
                        .mapToDouble(i -> sign * (rule[i] - arm[i]))
                        .toArray())
                .toList();
        double shared = gains.stream().mapToDouble(standardError).min().orElseThrow();
        return new Validation(
                widened(rule, standardError, shared),
                IntStream.range(0, outcomes.length)
                        .mapToObj(arm -> new SingleArm(
                                widened(outcomes[arm], standardError, 0),
                                widened(gains.get(arm), standardError, shared),
                                (double) Arrays.stream(recommended)
                                                .filter(given -> given == arm)
                                                .count()
                                        / size))
                        .toList());
    }

    private static Measured widened(double[] terms, ToDoubleFunction<double[]> standardError, double extra) {
        return new Measured(Moments.mean(terms), Math.hypot(standardError.applyAsDouble(terms), extra));
    }

    /** For each patient, an unbiased guess at the outcome in each arm, from a fit that did not see them. */
    private static final class HeldOut {
        final double[][] outcomes;
        final int[] recommended;
        private final Trial trial;
        private final Endpoint endpoint;
        private final ArmChances chances;

        HeldOut(Trial trial, Endpoint endpoint) {
            this.endpoint = endpoint;
            this.trial = trial;
            outcomes = new double[trial.arms().size()][trial.size()];
            recommended = new int[trial.size()];
            chances = ArmChances.of(trial);
            for (int arm = 0; arm < outcomes.length; arm++) {
                int each = arm;
                if (IntStream.range(0, trial.size()).anyMatch(row -> chances.of(row, each) == 0)) {
                    throw new BadInputException("Some stratum has no patient of the arm "
                            + Labels.quote(trial.arms().get(arm))
                            + ", so nothing there can show what a rule that gives it is worth. Keep to the strata that have every arm with "
                            + Setting.WHERE + ", or leave that arm out of " + Setting.ARMS + ".");
                }
            }
        }

        /** Predictions are per unit of exposure and at the usual chances; the correction removes any bias. */
        void add(int[] rows, Predictions predictions) {
            for (int k = 0; k < rows.length; k++) {
                int row = rows[k];
                Benefit benefit = predictions.get(k).orElseThrow();
                double exposure =
                        trial.exposure().map(column -> column.get(row)).orElse(1.0);
                for (int arm = 0; arm < outcomes.length; arm++) {
                    outcomes[arm][row] =
                            exposure * benefit.arms().get(arm).mean().orElseThrow();
                }
                int own = (int) trial.arm().get(row);
                outcomes[own][row] += endpoint.residual(row, outcomes[own][row]) / chances.of(row, own);
                recommended[row] = trial.arms().indexOf(benefit.recommended());
            }
        }
    }
}
