package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The labels that are coded 0 and 1: control and treated, or no event and event. A wrong guess would reverse every
 * recommendation, so they are inferred only where the labels leave no doubt.
 */
public record TwoLabels(String zero, String one) {
    private static final Map<String, String> ONE_FOR_ZERO = Map.of("0", "1", "no", "yes", "n", "y", "false", "true");
    private static final Pattern CONTROL = Pattern.compile("(\\d+_)?(placebo|control)");

    /** Chooses the control and treated arms among a treatment column's levels. */
    public static TwoLabels arms(Column column, Levels levels, @Nullable String control, @Nullable String treated) {
        List<String> labels = levels.labels();
        if (labels.size() < 2) {
            throw column.error("every patient has " + Labels.list(labels)
                    + ", so one arm is empty. A trial needs patients in both arms.");
        }
        String zero = control == null ? null : require(column, levels, control, Setting.CONTROL);
        String one = treated == null ? null : require(column, levels, treated, Setting.TREATED);
        if (zero != null && one != null) {
            if (zero.equals(one)) {
                throw column.error(Setting.TREATED + " and " + Setting.CONTROL + " both name " + Labels.quote(one)
                        + ". Name two arms.");
            }
            return new TwoLabels(zero, one);
        }
        List<String> controls = labels.stream().filter(TwoLabels::isControl).toList();
        if (labels.size() > 2) {
            if (one != null && controls.size() == 1 && !controls.contains(one)) {
                return new TwoLabels(controls.get(0), one);
            }
            throw column.error("it has " + labels.size() + " arms (" + Labels.list(labels) + "). Choose two with "
                    + Setting.TREATED + " and " + Setting.CONTROL + ".");
        }
        if (one != null) {
            return new TwoLabels(other(labels, one), one);
        }
        if (zero != null) {
            return new TwoLabels(zero, other(labels, zero));
        }
        return settled(labels)
                .or(() -> controls.stream().findFirst().map(label -> new TwoLabels(label, other(labels, label))))
                .filter(arms -> !isControl(arms.one))
                .orElseThrow(() -> column.error("the labels " + Labels.list(labels)
                        + " do not say which arm is treated. Name it with " + Setting.TREATED + "."));
    }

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
    private static Optional<TwoLabels> settled(List<String> sorted) {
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

    private static boolean isControl(String label) {
        return CONTROL.matcher(Labels.key(label)).matches();
    }

    private static String other(List<String> pair, String label) {
        return pair.get(1 - pair.indexOf(label));
    }

    private static String require(Column column, Levels levels, String label, Setting setting) {
        return levels.find(label)
                .orElseThrow(() -> column.error("no patient has " + Labels.quote(label) + ", which " + setting
                        + " names. Its values are " + Labels.list(levels.labels()) + "."));
    }
}
