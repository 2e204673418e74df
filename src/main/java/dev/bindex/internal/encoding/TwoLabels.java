package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The labels that are coded 0 and 1, such as no event and event. A wrong guess would reverse every
 * recommendation, so they are inferred only where the labels leave no doubt.
 */
public record TwoLabels(String zero, String one) {
    private static final Map<String, String> ONE_FOR_ZERO = Map.of("0", "1", "no", "yes", "n", "y", "false", "true");

    /** Chooses the event between an outcome's two levels. */
    public static TwoLabels event(Column column, Levels levels, @Nullable String event) {
        if (event != null) {
            String one = require(column, levels, event, Setting.EVENT);
            return new TwoLabels(other(levels.labels(), one), one);
        }
        return settled(levels.labels())
                .orElseThrow(() -> column.error("the labels " + Labels.list(levels.labels())
                        + " do not say which is the event. Name it with " + Setting.EVENT + "."));
    }

    /** For each row of the column: 0, 1, or -1 for any other value. */
    public int[] code(Column column) {
        return Levels.positions(column, List.of(zero, one));
    }

    /** In every settled pair the zero sorts first, unless it is the blank of a flag. */
    static Optional<TwoLabels> settled(List<String> sorted) {
        String first = Labels.key(sorted.get(0));
        String second = Labels.key(sorted.get(1));
        if (first.equals(Labels.BLANK) && ONE_FOR_ZERO.containsValue(second)) {
            return Optional.of(new TwoLabels(sorted.get(0), sorted.get(1)));
        }
        if (second.equals(Labels.BLANK) && ONE_FOR_ZERO.containsValue(first)) {
            return Optional.of(new TwoLabels(sorted.get(1), sorted.get(0)));
        }
        boolean settled = second.equals(ONE_FOR_ZERO.get(first)) || (first.startsWith("0_") && second.startsWith("1_"));
        // "0_yes" and "1_no" contradict themselves.
        boolean contradicts =
                settled && first.startsWith("0_") && first.substring(2).equals(ONE_FOR_ZERO.get(second.substring(2)));
        return settled && !contradicts ? Optional.of(new TwoLabels(sorted.get(0), sorted.get(1))) : Optional.empty();
    }

    private static String other(List<String> pair, String label) {
        return pair.get(1 - pair.indexOf(label));
    }

    static String require(Column column, Levels levels, String label, Setting setting) {
        return levels.find(label)
                .orElseThrow(() -> column.error("no patient has " + Labels.quote(label) + ", which " + setting
                        + " names. Its values are " + Labels.list(levels.labels()) + "."));
    }
}
