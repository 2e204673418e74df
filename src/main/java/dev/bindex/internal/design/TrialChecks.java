package dev.bindex.internal.design;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;

/** Refuses a trial that the model cannot be fitted to, and says why. */
final class TrialChecks {
    private static final int MIN_ROWS = 10;
    private static final int MAX_INDEX_COLUMNS = 500;
    private static final int MAX_MAIN_COLUMNS = 2000;

    /** Past this, rounding in the log likelihood would rival the differences that the sampler weighs. */
    private static final double MAX_TOTAL_COUNT = 1e13;

    private TrialChecks() {}

    static void check(Trial trial, ModelSettings settings) {
        int p = trial.indexNames().size();
        int q = trial.mainNames().size();
        if (p > MAX_INDEX_COLUMNS || q > MAX_MAIN_COLUMNS) {
            throw new BadInputException(
                    "The model has " + p + " index and " + q + " main-effect columns; the limits are "
                            + MAX_INDEX_COLUMNS + " and " + MAX_MAIN_COLUMNS + ". Use fewer covariates or levels.");
        }
        int needed = Math.max(MIN_ROWS, p + q + 3);
        if (trial.size() < needed) {
            throw new BadInputException(
                    "Too few rows: the trial has " + trial.size() + " usable rows, and a model with " + p
                            + " index and " + q + " main-effect columns needs at least " + needed + ".");
        }
        if (settings.basis() < ModelSettings.MIN_BASIS || settings.basis() > ModelSettings.MAX_BASIS) {
            throw new BadInputException("The basis has " + settings.basis() + " splines; it must have from "
                    + ModelSettings.MIN_BASIS + " to " + ModelSettings.MAX_BASIS + ".");
        }
        if (trial.exposure().isPresent() && settings.family() != Family.POISSON) {
            throw new BadInputException(
                    "An exposure belongs only to a Poisson outcome. Drop it, or choose that family.");
        }
        checkOutcome(trial.outcome(), settings.family());
    }

    private static void checkOutcome(DoubleBuffer outcome, Family family) {
        boolean varies = false;
        double total = 0;
        for (int i = 0; i < outcome.limit(); i++) {
            double y = outcome.get(i);
            if (family == Family.BINOMIAL && y != 0 && y != 1) {
                throw badOutcome(y, i, "a binomial outcome must be 0 or 1");
            }
            if (family == Family.POISSON && (y < 0 || y != Math.rint(y))) {
                throw badOutcome(y, i, y < 0 ? "a count cannot be negative" : "a count must be a whole number");
            }
            varies |= y != outcome.get(0);
            total += y;
        }
        if (!varies) {
            throw new BadInputException(
                    "The outcome takes only one value, " + outcome.get(0) + ", so there is nothing to fit.");
        }
        if (family == Family.POISSON && total > MAX_TOTAL_COUNT) {
            throw new BadInputException("The counts add up to " + total + ", past the limit of " + MAX_TOTAL_COUNT
                    + ". Fit their logarithm as a Gaussian outcome.");
        }
    }

    private static BadInputException badOutcome(double value, int row, String rule) {
        return new BadInputException("The outcome is " + value + " in row " + (row + 1) + "; " + rule + ".");
    }
}
