package dev.bindex.table;

import dev.bindex.internal.encoding.Labels;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * How a trial kept the rows that lack a covariate, and how it fills the gaps of new patients. Immutable.
 *
 * @param rows the trial's rows that lacked a covariate
 * @param gaps how many of them lacked each column that any did
 * @param standIns what takes the place of each column's missing value. For numbers it is one value, their mean. For
 *     labels it is one for each level's indicator: 1 for {@link #LEVEL} if the column has it, and for the others their
 *     shares of the rows that have a label, or 0 if the model takes {@link #LEVEL} as one more label.
 */
public record IncompleteRows(int rows, Map<String, Integer> gaps, Map<String, List<Double>> standIns)
        implements Serializable {
    /** The level of a missing label. A column of numbers has it too, as the indicator {@code age=(missing)}. */
    public static final String LEVEL = "(missing)";

    /** Copies the maps, in their order. */
    public IncompleteRows {
        gaps = Collections.unmodifiableMap(new LinkedHashMap<>(gaps));
        Map<String, List<Double>> copy = new LinkedHashMap<>();
        standIns.forEach((column, values) -> copy.put(column, List.copyOf(values)));
        standIns = Collections.unmodifiableMap(copy);
    }

    /** {@return a phrase such as "41 rows that lack a covariate (age in 30, sex in 12)"} */
    public String describe() {
        if (rows == 0) {
            return "every row, none of which lacks a covariate";
        }
        return gaps.entrySet().stream()
                .map(gap -> String.format(Locale.ROOT, "%s in %,d", gap.getKey(), gap.getValue()))
                .collect(Collectors.joining(
                        ", ",
                        Labels.count(rows, "row") + (rows == 1 ? " that lacks" : " that lack") + " a covariate (",
                        ")"));
    }
}
