package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** Notices values such as 999, or 9 beyond a scale from 0 to 6, that probably stand for an unknown value. */
final class UnknownCodes {
    /** Any measurement that lies far from the rest with one of these values is in doubt. */
    private static final Set<Double> USUAL = Set.of(99.0, 999.0, 9999.0, 99999.0, -9.0, -99.0, -999.0, -9999.0);

    /** Forms also use these for "unknown", "refused" and "not applicable", beside a scale of whole numbers. */
    private static final Set<Double> BESIDE_A_SCALE =
            Set.of(8.0, 9.0, 77.0, 88.0, 97.0, 98.0, 777.0, 888.0, 997.0, 998.0, -1.0, -7.0, -8.0, -88.0);

    /** The tail of a count often skips to one or two patients with 9, but seldom to this many. */
    private static final int FEWEST_PAST_A_TAIL = 5;

    private UnknownCodes() {}

    static boolean isCode(double value) {
        return USUAL.contains(value) || BESIDE_A_SCALE.contains(value);
    }

    /** Notes the doubtful values in these rows of a column of numbers. */
    static void noteAmongNumbers(Column column, int[] rows, List<String> notes) {
        NavigableMap<Double, Integer> counts = new TreeMap<>();
        for (int row : rows) {
            counts.merge(column.number(row), 1, Integer::sum);
        }
        for (double value : doubtful(counts, FEWEST_PAST_A_TAIL)) {
            notes.add(note(column, Labels.of(value), Labels.of(value), "taken as a number"));
        }
    }

    /** Notes the doubtful levels that some patient has, given all of an ordinal outcome's, each under the number that ranks it. */
    static void noteAmongLevels(
            Column column, NavigableMap<Double, String> levels, Levels present, List<String> notes) {
        NavigableMap<Double, Integer> counts = new TreeMap<>();
        levels.keySet().forEach(place -> counts.put(place, 1));
        for (double place : doubtful(counts, 1)) {
            String label = levels.getOrDefault(place, "");
            String shown = label.equals(Labels.of(place)) ? label : Labels.of(place) + " (" + Labels.quote(label) + ")";
            if (present.labels().contains(label)) {
                notes.add(note(column, shown, label, "ranked as a level"));
            }
        }
    }

    private static String note(Column column, String shown, String value, String use) {
        return "Column " + Labels.quote(column.name()) + ": " + shown + " lies far from the other values and was " + use
                + ". If it means missing, give " + Setting.MISSING.to(column.name() + "=" + value) + ".";
    }

    private static List<Double> doubtful(NavigableMap<Double, Integer> counts, int fewest) {
        NavigableMap<Double, Integer> rest = new TreeMap<>(counts);
        // A code that adjoins the scale, as 8 does one that reaches 7, is a part of it.
        for (double end : counts.keySet()) {
            if (end > 0 && isCode(end) && !rest.containsKey(end - 1) && allCodes(counts.tailMap(end, true))) {
                rest.tailMap(end, true).clear();
            }
        }
        for (double end : counts.descendingKeySet()) {
            if (end < 0 && isCode(end) && !rest.containsKey(end + 1) && allCodes(counts.headMap(end, true))) {
                rest.headMap(end, true).clear();
            }
        }
        List<Double> doubtful = new ArrayList<>();
        if (rest.size() > 1) {
            double span = rest.lastKey() - rest.firstKey();
            boolean isScale = span == rest.size() - 1 && rest.keySet().stream().allMatch(v -> v == Math.rint(v));
            counts.forEach((value, count) -> {
                double distance = Math.max(value - rest.lastKey(), rest.firstKey() - value);
                if ((USUAL.contains(value) && distance > span) || (isScale && distance > 0 && count >= fewest)) {
                    doubtful.add(value);
                }
            });
        }
        return doubtful;
    }

    private static boolean allCodes(NavigableMap<Double, Integer> counts) {
        return counts.keySet().stream().allMatch(UnknownCodes::isCode);
    }
}
