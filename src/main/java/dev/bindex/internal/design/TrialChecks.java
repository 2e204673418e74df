package dev.bindex.internal.design;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeFamily;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Method;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Optional;

/** Refuses a trial that the model cannot be fitted to, and says why. */
final class TrialChecks {
    static final int MIN_ROWS = 10;
    static final int MAX_INDEX_COLUMNS = 500;
    private static final int MAX_MAIN_COLUMNS = 2000;

    private TrialChecks() {}

    static void check(Trial trial, ModelSettings settings) {
        if (settings.method() == Method.PAPER
                && !(settings.isInPaper() && trial.groups().isEmpty())) {
            throw new BadInputException(
                    "The paper method fits only the paper's model, with two arms and no random intercepts, extensions or added families. Choose "
                            + Setting.METHOD.to(Method.EXACT) + ".");
        }
        int p = trial.indexNames().size();
        int q = trial.mainNames().size();
        if (p > MAX_INDEX_COLUMNS || q > MAX_MAIN_COLUMNS) {
            throw new BadInputException(
                    "The model has " + p + " index and " + q + " main-effect columns; the limits are "
                            + MAX_INDEX_COLUMNS + " and " + MAX_MAIN_COLUMNS + ". Use fewer covariates or levels.");
        }
        checkExtensions(settings, q);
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
    }

    /** What must hold before a family can take its shape from the trial. */
    static void checkOutcomeColumns(Trial trial, OutcomeFamily family, double horizon) {
        requireKind(trial.status().isPresent(), "A status", OutcomeKind.TIME_TO_EVENT, family);
        requireKind(horizon > 0, "A horizon", OutcomeKind.TIME_TO_EVENT, family);
        requireKind(!trial.levels().isEmpty(), "An order of levels", OutcomeKind.LEVEL, family);
        requireKind(trial.exposure().isPresent(), "An exposure", OutcomeKind.COUNT, family);
        checkOutcome(trial.outcome(), family);
    }

    private static void requireKind(boolean given, String what, OutcomeKind kind, OutcomeFamily family) {
        if (given && family.kind() != kind) {
            throw new BadInputException(
                    what + " belongs only to " + Families.describe(kind) + ". Drop it, or choose that family.");
        }
    }

    private static void checkExtensions(ModelSettings settings, int mainColumns) {
        Extensions extensions = settings.extensions();
        OutcomeFamily family = Families.of(settings.family());
        if (extensions.varianceByArm() && family.withVarianceByArm().isEmpty()) {
            throw new BadInputException("A " + family.words().name()
                    + " outcome has no residual variance that could differ between the arms. Leave out "
                    + Setting.VARIANCE_BY_ARM + ".");
        }
        if (extensions.prognosticIndices() > 0 && (mainColumns == 0 || mainColumns > MAX_INDEX_COLUMNS)) {
            throw new BadInputException("A prognostic index needs from 1 to " + MAX_INDEX_COLUMNS
                    + " main-effect columns, and the model has " + mainColumns + ". Change them, or set "
                    + Setting.PROGNOSTIC_INDICES.to(0) + ".");
        }
        if (extensions.sparse() && settings.proposalConcentration() > 0) {
            throw new BadInputException(
                    "A von Mises-Fisher proposal cannot move a sparse direction. Leave out the proposal's concentration, or "
                            + Setting.SPARSE + ".");
        }
    }

    private static void checkOutcome(DoubleBuffer outcome, OutcomeFamily family) {
        boolean varies = false;
        double total = 0;
        for (int i = 0; i < outcome.limit(); i++) {
            double y = outcome.get(i);
            Optional<String> objection = family.objectionTo(y);
            if (objection.isPresent()) {
                throw badOutcome(y, i, objection.get());
            }
            varies |= y != outcome.get(0);
            total += y;
        }
        if (!varies) {
            throw new BadInputException(
                    "The outcome takes only one value, " + outcome.get(0) + ", so there is nothing to fit.");
        }
        family.checkTotal(total);
    }

    private static BadInputException badOutcome(double value, int row, String rule) {
        return new BadInputException("The outcome is " + value + " in row " + (row + 1) + "; " + rule + ".");
    }
}
