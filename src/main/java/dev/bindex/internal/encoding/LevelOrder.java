package dev.bindex.internal.encoding;

import dev.bindex.internal.family.CutPoints;
import dev.bindex.internal.message.Setting;
import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** Puts an ordinal outcome's levels in order, lowest first, where the user or the data say what that is. */
final class LevelOrder {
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
            // An ordered factor from R or pandas lists whatever values it has.
            List<String> ordered = asListed(column, levels, rejoined(listed, levels), notes);
            placed(ordered, Labels::number)
                    .ifPresent(order -> UnknownCodes.noteAmongLevels(column, order, levels, notes));
            return ordered;
        }
        if (column.firstLabelRow() < 0) {
            ColumnChecks.requireNumbers(column);
        }
        NavigableMap<Double, String> order = placed(levels.labels(), Labels::number)
                .or(() -> byLeadingNumber(column, levels, notes))
                .or(() -> byCode(column, levels, notes))
                .orElseThrow(() -> unknownOrder(column, levels));
        UnknownCodes.noteAmongLevels(column, order, levels, notes);
        return List.copyOf(order.values());
    }

    private static List<String> asListed(Column column, Levels levels, List<String> listed, List<String> notes) {
        List<String> ordered = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        for (String text : listed) {
            String label =
                    levels.find(text).or(() -> column.codebook().label(text)).orElse(text);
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

    private static Optional<NavigableMap<Double, String>> byLeadingNumber(
            Column column, Levels levels, List<String> notes) {
        Optional<NavigableMap<Double, String>> order = placed(levels.labels(), LeadingNumbers::of)
                .filter(found -> !LeadingNumbers.unitsMayReorder(List.copyOf(found.values())));
        order.ifPresent(found -> notes.add(orderNote(column, "the numbers that begin them", found, "")));
        return order;
    }

    /** Stata's encode numbers labels by the alphabet. That is doubtful for words, and no order at all for quantities. */
    private static Optional<NavigableMap<Double, String>> byCode(Column column, Levels levels, List<String> notes) {
        Optional<NavigableMap<Double, String>> order = placed(levels.labels(), column.codebook()::place);
        if (order.isEmpty()) {
            return order;
        }
        List<String> labels = List.copyOf(order.get().values());
        boolean alphabetical = labels.equals(levels.labels())
                || labels.equals(labels.stream().sorted().toList());
        if (alphabetical && LeadingNumbers.unitsMayReorder(levels.labels())) {
            return Optional.empty();
        }
        notes.add(orderNote(
                column,
                "their codes",
                order.get(),
                alphabetical && labels.size() > 2 ? ", which is also alphabetical" : ""));
        return order;
    }

    private static String orderNote(Column column, String basis, Map<Double, String> order, String doubt) {
        return "Column " + Labels.quote(column.name()) + ": took the levels in the order of " + basis + ", "
                + Labels.list(order.values(), order.size()) + doubt + ". If that is not lowest first, list them with "
                + Setting.LEVELS + ".";
    }

    /** The labels by their places, if each has a place of its own. */
    private static Optional<NavigableMap<Double, String>> placed(List<String> labels, ToDoubleFunction<String> place) {
        NavigableMap<Double, String> order = new TreeMap<>();
        labels.forEach(label -> order.put(place.applyAsDouble(label), label));
        order.keySet().removeIf(number -> !Double.isFinite(number));
        return order.size() == labels.size() ? Optional.of(order) : Optional.empty();
    }

    private static BadInputException unknownOrder(Column column, Levels levels) {
        return column.error("the order of the levels " + Labels.list(levels.labels(), levels.size())
                + " is not known. List them, lowest first, with " + Setting.LEVELS
                + ", and name any that means unknown with " + Setting.MISSING + ".");
    }
}
