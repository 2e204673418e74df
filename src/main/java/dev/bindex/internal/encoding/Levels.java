package dev.bindex.internal.encoding;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The distinct values in some rows of a column, in natural order, with how often each occurs. */
public final class Levels {
    /** The most levels that a categorical column may have. */
    public static final int LIMIT = 1_000;

    private static final Pattern DIGITS = Pattern.compile("\\d{1,18}");
    private static final int RARE_REFERENCE_RATIO = 10;
    private static final int ROWS_A_LEVEL_TO_DOUBT_ONE = 10;

    private final List<String> labels;
    private final Map<String, Integer> counts;
    private final Codebook codebook;

    private Levels(Map<String, Integer> counts, Codebook codebook) {
        this.codebook = codebook;
        this.counts = counts;
        Map<String, String> sortKeys = new HashMap<>();
        counts.keySet().forEach(label -> sortKeys.put(label, sortKey(label)));
        // Numbers by value, then text with "site 2" before "site 10". NaN, which stands for text, sorts last.
        this.labels = counts.keySet().stream()
                .sorted(Comparator.comparingDouble(Labels::number)
                        .thenComparing(label -> sortKeys.getOrDefault(label, "")))
                .toList();
    }

    /** The levels in the given rows, none of them missing, or nothing when there are more than {@code limit}. */
    public static Optional<Levels> upTo(int limit, Column column, int[] rows) {
        int[] labelCounts = new int[column.labelCount()];
        Map<Double, int[]> numberCounts = new HashMap<>();
        int distinctLabels = 0;
        for (int row : rows) {
            int code = column.code(row);
            if (code < 0) {
                numberCounts.computeIfAbsent(column.number(row), number -> new int[1])[0]++;
            } else if (labelCounts[code]++ == 0) {
                distinctLabels++;
            }
            if (distinctLabels + numberCounts.size() > limit) {
                return Optional.empty();
            }
        }
        Map<String, Integer> counts = new HashMap<>();
        numberCounts.forEach((number, count) -> counts.put(Labels.of(number), count[0]));
        for (int code = 0; code < labelCounts.length; code++) {
            if (labelCounts[code] > 0) {
                counts.put(column.label(code), labelCounts[code]);
            }
        }
        return Optional.of(new Levels(counts, column.codebook()));
    }

    /** The levels in the given rows, none of them missing; an error past {@link #LIMIT}. */
    public static Levels of(Column column, int[] rows) {
        return upTo(LIMIT, column, rows)
                .orElseThrow(() -> column.error("it has more than " + Labels.count(LIMIT, "different value")
                        + ", the limit for a column of labels. Group them, or leave the column out."));
    }

    /** For each row of the column, the position of its value among {@code levels}, or -1. */
    public static int[] positions(Column column, List<String> levels) {
        Map<String, Integer> byKey = new HashMap<>();
        Map<Double, Integer> byNumber = new HashMap<>();
        for (int level = 0; level < levels.size(); level++) {
            byKey.put(Labels.key(levels.get(level)), level);
            byNumber.put(Labels.number(levels.get(level)), level);
        }
        byNumber.remove(Double.NaN);
        int[] byCode = new int[column.labelCount()];
        for (int code = 0; code < byCode.length; code++) {
            byCode[code] = byKey.getOrDefault(Labels.key(column.label(code)), -1);
        }
        int[] positions = new int[column.size()];
        for (int row = 0; row < positions.length; row++) {
            int code = column.code(row);
            positions[row] = code >= 0 ? byCode[code] : byNumber.getOrDefault(column.number(row), -1);
        }
        return positions;
    }

    public List<String> labels() {
        return labels;
    }

    public int size() {
        return labels.size();
    }

    /** The level that the user means by {@code text}, in the column's own spelling. A value label's code finds it too. */
    public Optional<String> find(String text) {
        return spelled(text).or(() -> codebook.label(text).flatMap(this::spelled));
    }

    private Optional<String> spelled(String text) {
        String key = Labels.levelKey(text);
        return labels.stream().filter(label -> Labels.key(label).equals(key)).findFirst();
    }

    /**
     * The first level, which two trials are likely to share. Among three or more, a rare first level gives way to the
     * commonest: measured against a handful of patients, every other level would be poorly determined.
     */
    public String defaultReference() {
        String commonest = labels.get(0);
        for (String label : labels) {
            commonest = count(label) > count(commonest) ? label : commonest;
        }
        boolean rare = size() > 2 && (long) count(labels.get(0)) * RARE_REFERENCE_RATIO < count(commonest);
        return rare ? commonest : labels.get(0);
    }

    /** The labels with {@code reference} moved to the front. */
    public List<String> startingWith(String reference) {
        List<String> ordered = new ArrayList<>(labels);
        ordered.remove(reference);
        ordered.add(0, reference);
        return ordered;
    }

    /** Tells of levels that the user may not expect, given that these are the levels of a covariate in {@code rows}. */
    public void note(Column column, int[] rows, List<String> notes) {
        String name = Labels.quote(column.name());
        List<String> single = labels.stream().filter(label -> count(label) == 1).toList();
        if (!single.isEmpty() && rows.length >= ROWS_A_LEVEL_TO_DOUBT_ONE * size()) {
            notes.add("Column " + name + ": only one patient has " + Labels.list(single) + ". Check the spelling.");
        }
        if (rows.length < column.size()) {
            List<String> lost =
                    new ArrayList<>(upTo(LIMIT, column, column.presentRows()).orElse(this).labels);
            lost.removeAll(labels);
            if (!lost.isEmpty()) {
                notes.add("Column " + name + ": no row in use has " + Labels.list(lost)
                        + ", so the fit cannot predict for it.");
            }
        }
    }

    private int count(String label) {
        return counts.getOrDefault(label, 0);
    }

    private static String sortKey(String label) {
        String key = Labels.key(label);
        return DIGITS.matcher(key).replaceAll(run -> "0".repeat(18 - run.group().length()) + run.group()) + '\0' + key;
    }
}
