package dev.bindex.internal.encoding;

import dev.bindex.internal.family.Families;
import dev.bindex.internal.family.OutcomeKind;
import dev.bindex.internal.message.Setting;
import dev.bindex.internal.numeric.Moments;
import dev.bindex.model.Family;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.Collectors;

/** Mentions a better family for numbers that were taken as a measurement because the user named none. */
final class FamilyHint {
    /** With this few values, the outcome may be a binary one with a code for missing. */
    static final int FEW_VALUES = 5;

    /** As on a scale from 0 to 10. */
    static final int SHORT_SCALE = 11;

    /** Counts that start higher, or are less skewed, are fitted well enough as measurements. */
    private static final int LEAST_COUNT = 2;

    private static final double SKEWNESS = 0.75;

    private FamilyHint() {}

    static Optional<String> of(Column column, int[] rows, Family taken) {
        double[] values = Arrays.stream(rows).mapToDouble(column::number).toArray();
        DoubleSummaryStatistics range = Arrays.stream(values).summaryStatistics();
        boolean whole = Arrays.stream(values).allMatch(value -> value == Math.rint(value));
        Optional<Levels> levels = Levels.upTo(SHORT_SCALE, column, rows);
        boolean few = levels.isPresent() && levels.get().size() <= FEW_VALUES;
        boolean scale = few || (whole && range.getMax() - range.getMin() < SHORT_SCALE);
        boolean counts = whole
                && range.getMin() >= 0
                && ((scale && range.getMin() == 0) || (range.getMin() <= LEAST_COUNT && skewness(values) > SKEWNESS));
        if (!scale && !counts) {
            return Optional.empty();
        }
        String looks = few
                ? "has only the values " + Labels.list(levels.get().labels())
                : "holds whole numbers from " + Labels.of(range.getMin()) + " to " + Labels.of(range.getMax());
        return Optional.of("The outcome " + Labels.quote(column.name()) + " " + looks + " and was taken as "
                + Families.of(taken).words().name() + "."
                + (few ? " If one of them means unknown, name it with " + Setting.MISSING + "." : "")
                + (scale
                        ? " For a scale, give " + Setting.FAMILY.to(Families.usualFor(OutcomeKind.LEVEL))
                                + ", which estimates an odds ratio."
                        : "")
                + (counts ? " For counts, give " + countFamilies() + ", which estimate a ratio of means." : ""));
    }

    private static String countFamilies() {
        return Arrays.stream(Family.values())
                .filter(family -> Families.of(family).kind() == OutcomeKind.COUNT)
                .map(Setting.FAMILY::to)
                .collect(Collectors.joining(" or "));
    }

    private static double skewness(double[] values) {
        double mean = Moments.mean(values);
        double sd = Math.sqrt(Moments.variance(values));
        return Arrays.stream(values)
                        .map(value -> Math.pow((value - mean) / sd, 3))
                        .sum()
                / values.length;
    }
}
