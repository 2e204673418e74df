package dev.bindex.internal.encoding;

import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Puts an ordinal outcome's levels in order, lowest first, where the user or the data say what that is. */
final class LevelOrder {
    private static final Pattern LEADING_NUMBER = Pattern.compile("[-+−]?\\d+(\\.\\d+)?");

    private LevelOrder() {}

    /** The levels in the column's own spelling. Those that the user lists are kept even if no patient has them. */
    static List<String> of(Column column, int[] rows, List<String> listed, List<String> notes) {
        int most = CutPoints.MOST_LEVELS;
        Levels levels = Levels.upTo(most, column, rows)
                .orElseThrow(() -> column.error("it has more than " + most
                        + " different values, the limit for an ordinal outcome. Group them, or fit it as a measurement"
                        + " by changing " + Setting.FAMILY + "."));
        if (listed.size() > most) {
            throw column.error(
                    Setting.LEVELS + " lists " + listed.size() + " levels, and the limit is " + most + ". Group them.");
        }
        if (!listed.isEmpty()) {
            return asListed(column, levels, rejoined(listed, levels), notes);
        }
        return sorted(levels.labels(), Labels::number)
                .or(() -> sorted(levels.labels(), LevelOrder::leadingNumber))
                .or(() -> byCode(column, levels, notes))
                .orElseThrow(() -> unknownOrder(column, levels));
    }

    private static List<String> asListed(Column column, Levels levels, List<String> listed, List<String> notes) {
        List<String> ordered = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String text : listed) {
            String label = levels.find(text).orElse(column.valueLabels().getOrDefault(Labels.number(text), text));
            if (label.isEmpty() || !seen.add(Labels.levelKey(label))) {
                throw column.error(Setting.LEVELS
                        + (label.isEmpty() ? " has an empty level" : " lists " + Labels.quote(label) + " twice")
                        + ". List each level once, lowest first.");
            }
            ordered.add(label);
        }
        List<String> unlisted = levels.labels().stream()
                .filter(label -> !ordered.contains(label))
                .toList();
        if (!unlisted.isEmpty()) {
            throw column.error(Setting.LEVELS + " leaves out " + Labels.list(unlisted)
                    + ". List every level, lowest first, or name those that mean unknown with " + Setting.MISSING
                    + ".");
        }
        List<String> unused = ordered.stream()
                .filter(label -> !levels.labels().contains(label))
                .toList();
        if (!unused.isEmpty()) {
            notes.add("Column " + Labels.quote(column.name()) + ": no row in use has " + Labels.list(unused)
                    + ". Each listed level keeps its rank.");
        }
        return ordered;
    }

    /** A typed list is split at commas, also those within a label such as "alive, on oxygen". */
    private static List<String> rejoined(List<String> pieces, Levels levels) {
        Map<String, String> withCommas = new HashMap<>();
        levels.labels().forEach(label -> withCommas.put(Labels.key(label).replaceAll("\\s*,\\s*", ","), label));
        List<String> whole = new ArrayList<>();
        int from = 0;
        while (from < pieces.size()) {
            String label = pieces.get(from);
            int next = from + 1;
            for (int to = from + 2; to <= pieces.size(); to++) {
                String joined = withCommas.get(Labels.key(String.join(",", pieces.subList(from, to))));
                if (joined != null) {
                    label = joined;
                    next = to;
                }
            }
            whole.add(label);
            from = next;
        }
        return whole;
    }

    /** Stata's encode numbers labels by the alphabet, so the user is told of the order. */
    private static Optional<List<String>> byCode(Column column, Levels levels, List<String> notes) {
        Map<String, Double> codes = new HashMap<>();
        column.valueLabels().forEach((code, label) -> codes.merge(Labels.key(label), code, (a, b) -> Double.NaN));
        Optional<List<String>> order =
                sorted(levels.labels(), label -> codes.getOrDefault(Labels.key(label), Labels.number(label)));
        order.ifPresent(labels -> notes.add("Column " + Labels.quote(column.name())
                + ": took the levels in the order of their codes, " + Labels.list(labels, labels.size())
                + (labels.size() > 2 && labels.equals(levels.labels()) ? ", which is also alphabetical" : "")
                + ". If that is not lowest first, list them with " + Setting.LEVELS + "."));
        return order;
    }

    /** The labels by their places, if each has a place of its own. */
    private static Optional<List<String>> sorted(List<String> labels, ToDoubleFunction<String> place) {
        boolean known = labels.stream()
                        .mapToDouble(place)
                        .filter(Double::isFinite)
                        .distinct()
                        .count()
                == labels.size();
        return known
                ? Optional.of(labels.stream()
                        .sorted(Comparator.comparingDouble(place))
                        .toList())
                : Optional.empty();
    }

    private static double leadingNumber(String label) {
        Matcher number = LEADING_NUMBER.matcher(Labels.key(label));
        return number.lookingAt() ? Labels.number(number.group()) : Double.NaN;
    }

    private static BadInputException unknownOrder(Column column, Levels levels) {
        return column.error("the order of the levels " + Labels.list(levels.labels(), levels.size())
                + " is not known. List them, lowest first, with " + Setting.LEVELS
                + ", and name any that means unknown with " + Setting.MISSING + ".");
    }
}
