package dev.bindex.internal.encoding;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An outcome column that suits its family.
 *
 * @param labels the non-event and event of a two-valued outcome; otherwise null
 */
public record Outcome(
        Column column, Family family, @Nullable TwoLabels labels) {
    /** An inferred measurement with this few values may be a binary one with a code for missing. */
    private static final int FEW_VALUES = 5;

    /** Checks the outcome in the given rows, and infers what {@code family} and {@code event} leave open. */
    public static Outcome of(
            Column column, int[] rows, @Nullable Family family, @Nullable String event, List<String> notes) {
        Optional<Levels> few = Levels.upTo(FEW_VALUES, column, rows);
        int values = few.map(Levels::size).orElse(Integer.MAX_VALUE);
        String listed = few.map(levels -> Labels.list(levels.labels())).orElse("more than " + FEW_VALUES);
        if (values == 1) {
            throw column.error("the outcome has only one value, " + listed + ", so there is nothing to learn from it.");
        }
        OutcomeKind asked = family == null ? null : Families.of(family).kind();
        if (event != null && asked != null && asked != OutcomeKind.EVENT) {
            throw column.error(Setting.EVENT + " applies only to " + Families.describe(OutcomeKind.EVENT)
                    + ". Remove it, or change " + Setting.FAMILY + ".");
        }
        boolean labelled =
                2L * Arrays.stream(rows).filter(row -> column.code(row) >= 0).count() > rows.length;
        if (asked == OutcomeKind.EVENT
                || event != null
                || (family == null && (values == 2 || (labelled && few.isPresent())))) {
            if (values != 2) {
                if (!labelled) {
                    ColumnChecks.requireNumbers(column);
                }
                throw column.error(Families.describe(OutcomeKind.EVENT) + " has two values, but this one has " + listed
                        + ". Recode it, or name the values that mean unknown with " + Setting.MISSING + ".");
            }
            return new Outcome(
                    column, chosen(family, OutcomeKind.EVENT), TwoLabels.event(column, few.orElseThrow(), event));
        }
        ColumnChecks.requireNumbers(column);
        ColumnChecks.noteMissingCode(column, rows, notes);
        if (asked == OutcomeKind.COUNT) {
            Family counts = chosen(family, OutcomeKind.COUNT);
            String name = Families.of(counts).words().name();
            ColumnChecks.require(
                    column, y -> y >= 0, "is a negative count. A " + name + " outcome is 0, 1, 2 and so on.");
            ColumnChecks.require(
                    column,
                    y -> y == Math.rint(y),
                    "is not a whole number, as a " + name + " count must be. For a rate, give the count and "
                            + Setting.EXPOSURE + ".");
            return new Outcome(column, counts, null);
        }
        Family measurements = chosen(family, OutcomeKind.MEASUREMENT);
        if (family == null && few.isPresent()) {
            notes.add("The outcome " + Labels.quote(column.name()) + " has only the values " + listed
                    + " and was taken as " + Families.of(measurements).words().name()
                    + ". If one of them means unknown, name it with " + Setting.MISSING
                    + "; for counts,"
                    + " give " + Setting.FAMILY.to(Families.usualFor(OutcomeKind.COUNT)) + ".");
        }
        return new Outcome(column, measurements, null);
    }

    private static Family chosen(@Nullable Family asked, OutcomeKind kind) {
        return asked == null ? Families.usualFor(kind) : asked;
    }

    /** The outcome as the model takes it. */
    public double[] values(int[] rows) {
        if (labels == null) {
            return Arrays.stream(rows).mapToDouble(column::number).toArray();
        }
        int[] coded = labels.code(column);
        return Arrays.stream(rows).mapToDouble(row -> coded[row]).toArray();
    }
}
