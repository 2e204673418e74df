package dev.bindex.internal.encoding;

import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds columns by name, whatever the letter case and padding. */
public final class Names {
    private static final int LONGEST_COMPARED = 100;
    private static final int MOST_CHOICES = 40;

    private final List<String> names;
    private final String owner;
    private final Map<String, List<Integer>> positions = new HashMap<>();

    /** Indexes the column names of {@code owner}, a file's name or "the table". */
    public Names(List<String> names, String owner) {
        this.names = List.copyOf(names);
        this.owner = owner;
        for (int i = 0; i < names.size(); i++) {
            positions
                    .computeIfAbsent(Labels.key(names.get(i)), key -> new ArrayList<>())
                    .add(i);
        }
    }

    public boolean contains(String name) {
        return positions.containsKey(Labels.key(name));
    }

    /** The position of the one column of this name. */
    public int require(String name) {
        List<Integer> found = positions.get(Labels.key(name));
        if (found == null) {
            throw new BadInputException(
                    "There is no column " + Labels.quote(name) + " in " + owner + ". " + suggest(name, names));
        }
        if (found.size() > 1) {
            throw new BadInputException("The column name " + Labels.quote(name) + " is repeated in " + owner + ", as "
                    + Labels.list(found.stream().map(names::get).toList())
                    + " (letter case and outer spaces do not count). Rename or remove all but one.");
        }
        return found.get(0);
    }

    /** The names that more than one column has, in order. */
    public List<String> repeated() {
        return positions.values().stream()
                .filter(found -> found.size() > 1)
                .map(found -> found.get(0))
                .sorted()
                .map(names::get)
                .filter(name -> !name.isEmpty())
                .toList();
    }

    /** The columns of a term: the one of that very name, or else the parts of an interaction {@code a:b}. */
    public List<String> parts(String term) {
        if (contains(term)) {
            return List.of(Labels.trim(term));
        }
        return List.of(term.split(":", -1)).stream().map(Labels::trim).toList();
    }

    /** A sentence that offers the nearest choice, or lists them when none is near. */
    public static String suggest(String wanted, List<String> choices) {
        String key = shortKey(wanted);
        String nearest = "";
        int least = Integer.MAX_VALUE;
        for (String choice : choices) {
            String other = shortKey(choice);
            int distance = editDistance(key, other);
            boolean near = distance
                            <= Math.min(Math.max(1, (key.length() + 1) / 3), Math.max(key.length(), other.length()) - 1)
                    || (Math.min(key.length(), other.length()) >= 3 && (other.contains(key) || key.contains(other)));
            if (near && distance < least && !other.isEmpty()) {
                least = distance;
                nearest = choice;
            }
        }
        return nearest.isEmpty()
                ? "The choices are " + Labels.list(choices, MOST_CHOICES) + "."
                : "Did you mean " + Labels.quote(nearest) + "?";
    }

    private static String shortKey(String name) {
        String key = Labels.key(name);
        return key.substring(0, Math.min(key.length(), LONGEST_COMPARED));
    }

    /** Insertions, deletions, changes and swaps of neighbours. Commons Text would give embedders two more jars. */
    private static int editDistance(String a, String b) {
        int[][] cost = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int change = cost[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(change, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length()][b.length()];
    }
}
