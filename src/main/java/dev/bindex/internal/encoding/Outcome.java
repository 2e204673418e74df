package dev.bindex.internal.encoding;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An outcome column that suits its family.
 *
 * @param endings the labels of a two-valued outcome, whose non-event counts as censoring, or of a status; otherwise none
 * @param status the column that says how each time ended; otherwise null
 * @param levels those of an ordered outcome, lowest first; otherwise empty
 */
public record Outcome(
        Column column,
        Family family,
        Endings endings,
        @Nullable Column status,
        List<String> levels) {
    /**
     * Checks the outcome in the given rows, and infers what the request leaves open.
     *
     * @param statusTitle the status column's variable label, or empty
     */
    public static Outcome of(
            Column column,
            @Nullable Column status,
            String statusTitle,
            int[] rows,
            OutcomeRequest request,
            List<String> notes) {
        Family asked = request.impliedFamily();
        Optional<Levels> few = Levels.upTo(FamilyHint.FEW_VALUES, column, rows);
        int values = few.map(Levels::size).orElse(Integer.MAX_VALUE);
        if (values == 1) {
            throw column.error(
                    "the outcome has only one value, " + listed(few) + ", so there is nothing to learn from it.");
        }
        boolean labelled =
                2L * Arrays.stream(rows).filter(row -> column.code(row) >= 0).count() > rows.length;
        boolean twoValued = request.event() != null || values == 2 || (labelled && few.isPresent());
        Family family =
                asked != null ? asked : Families.usualFor(twoValued ? OutcomeKind.EVENT : OutcomeKind.MEASUREMENT);
        OutcomeKind kind = Families.of(family).kind();
        if (request.event() != null && kind != OutcomeKind.EVENT && kind != OutcomeKind.TIME_TO_EVENT) {
            throw column.error(Setting.EVENT + " applies only to " + Families.describe(OutcomeKind.EVENT) + " or "
                    + Families.describe(OutcomeKind.TIME_TO_EVENT) + ". Remove it, or change " + Setting.FAMILY + ".");
        }
        return switch (kind) {
            case EVENT ->
                new Outcome(
                        column, family, Endings.of(events(column, few, labelled, request.event())), null, List.of());
            case COUNT -> counts(column, rows, family, notes);
            case MEASUREMENT -> measurements(column, rows, family, asked == null, labelled, notes);
            case TIME_TO_EVENT -> {
                if (status == null) {
                    throw column.error(
                            Families.describe(kind) + " needs the column that says whether each time ended in the"
                                    + " event or was censored. Name it with " + Setting.STATUS + ".");
                }
                requireTimes(column, rows, notes);
                yield new Outcome(
                        column,
                        family,
                        EventStatus.of(status, statusTitle, rows, request.endings(), notes),
                        status,
                        List.of());
            }
            case LEVEL ->
                new Outcome(column, family, Endings.NONE, null, LevelOrder.of(column, rows, request.levels(), notes));
        };
    }

    private static TwoLabels events(Column column, Optional<Levels> few, boolean labelled, @Nullable String event) {
        if (few.isEmpty() || few.get().size() != 2) {
            if (!labelled) {
                ColumnChecks.requireNumbers(column);
            }
            throw column.error(Families.describe(OutcomeKind.EVENT) + " has two values, but this one has " + listed(few)
                    + ". Recode it, or name the values that mean unknown with " + Setting.MISSING + "." + ifOrdered());
        }
        return TwoLabels.event(column, few.get(), event);
    }

    private static Outcome counts(Column column, int[] rows, Family family, List<String> notes) {
        requireNumbers(column, rows, notes);
        String name = Families.of(family).words().name();
        ColumnChecks.require(column, y -> y >= 0, "is a negative count. A " + name + " outcome is 0, 1, 2 and so on.");
        ColumnChecks.require(
                column,
                y -> y == Math.rint(y),
                "is not a whole number, as a " + name + " count must be. For a rate, give the count and "
                        + Setting.EXPOSURE + ".");
        return new Outcome(column, family, Endings.NONE, null, List.of());
    }

    private static Outcome measurements(
            Column column, int[] rows, Family family, boolean inferred, boolean labelled, List<String> notes) {
        try {
            requireNumbers(column, rows, notes);
        } catch (BadInputException e) {
            boolean mayBeOrdered = labelled
                    && Levels.upTo(FamilyHint.SHORT_SCALE, column, rows).isPresent();
            throw mayBeOrdered ? new BadInputException(e.getMessage() + ifOrdered(), e) : e;
        }
        if (inferred) {
            FamilyHint.of(column, rows, family).ifPresent(notes::add);
        }
        return new Outcome(column, family, Endings.NONE, null, List.of());
    }

    private static void requireTimes(Column column, int[] rows, List<String> notes) {
        requireNumbers(column, rows, notes);
        for (int row : rows) {
            if (column.number(row) < 0) {
                throw column.error(
                        row,
                        "the value " + column.text(row) + " is a negative time. Times run from"
                                + " randomisation: correct it, or if it means unknown, name it with " + Setting.MISSING
                                + ".");
            }
        }
    }

    private static void requireNumbers(Column column, int[] rows, List<String> notes) {
        ColumnChecks.requireNumbers(column);
        ColumnChecks.noteMissingCode(column, rows, notes);
    }

    private static String ifOrdered() {
        return " If the values are the levels of a scale, give "
                + Setting.FAMILY.to(Families.usualFor(OutcomeKind.LEVEL)) + ".";
    }

    private static String listed(Optional<Levels> few) {
        return few.map(levels -> Labels.list(levels.labels())).orElse("more than " + FamilyHint.FEW_VALUES);
    }

    /** Gives a trial the outcome of these rows, as the model takes it. */
    public void addTo(Trial.Builder trial, int[] rows) {
        if (!levels.isEmpty()) {
            trial.outcome(ranks(Levels.positions(column, levels), rows)).levels(levels.toArray(String[]::new));
        } else if (!endings.events().isEmpty() && status == null) {
            trial.outcome(indicator(column, endings.events(), rows));
        } else {
            trial.outcome(Arrays.stream(rows).mapToDouble(column::number).toArray());
        }
        if (status != null) {
            trial.status(indicator(status, endings.events(), rows));
            if (!endings.competing().isEmpty()) {
                trial.competing(indicator(status, endings.competing(), rows));
            }
        }
    }

    private static double[] indicator(Column column, List<String> labels, int[] rows) {
        int[] positions = Levels.positions(column, labels);
        return Arrays.stream(rows)
                .mapToDouble(row -> positions[row] < 0 ? 0 : 1)
                .toArray();
    }

    private static double[] ranks(int[] positions, int[] rows) {
        return Arrays.stream(rows).mapToDouble(row -> 1 + positions[row]).toArray();
    }
}
