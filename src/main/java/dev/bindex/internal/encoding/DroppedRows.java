package dev.bindex.internal.encoding;

import dev.bindex.internal.advice.Remedy;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.Advice;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Warns of a trial that lost more than a tenth of its rows to missing values. */
public final class DroppedRows {
    private static final int MOST_LISTED = 4;

    private DroppedRows() {}

    public static boolean areMany(int dropped, int kept) {
        return 10L * dropped > (long) dropped + kept;
    }

    /**
     * The warning, if there are many.
     *
     * @param byColumn how many of the dropped rows lacked each column
     * @param isCovariate whether a row that lacks a column could be kept
     */
    public static Optional<Advice> warning(
            int dropped, int kept, Map<String, Integer> byColumn, Predicate<String> isCovariate) {
        if (!areMany(dropped, kept)) {
            return Optional.empty();
        }
        long beyondHelp = byColumn.entrySet().stream()
                .filter(column -> !isCovariate.test(column.getKey()))
                .mapToLong(Map.Entry::getValue)
                .sum();
        List<String> causes = byColumn.keySet().stream()
                .sorted(Comparator.comparing(name -> -byColumn.getOrDefault(name, 0)))
                .toList();
        String loss = String.format(
                Locale.ROOT,
                "%,d of %,d rows (%.0f%%) were dropped for a missing value in %s.",
                dropped,
                dropped + kept,
                100.0 * dropped / (dropped + kept),
                Labels.list(causes, MOST_LISTED));
        String unfillable = beyondHelp == 0
                ? ""
                : "Only a covariate can be filled in, so for the other gaps compare how many each arm lost, and why. "
                        + "Rows that were never meant to be analysed can be left out with " + Setting.WHERE + ".";
        Remedy remedy = new Remedy(unfillable);
        return Optional.of((beyondHelp < dropped ? remedy.with(Setting.KEEP_INCOMPLETE) : remedy)
                .forFault(
                        loss,
                        "That widens every interval, and biases the results if those patients differ from the rest."));
    }
}
