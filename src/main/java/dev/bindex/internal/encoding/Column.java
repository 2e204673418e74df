package dev.bindex.internal.encoding;

import dev.bindex.model.BadInputException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable column in which each cell is a number, a label or missing. */
public final class Column {
    private static final int NO_LABEL = -1;

    private final String name;
    private final CellOrigin origin;
    private final int size;
    // Either array is left out when no cell needs it.
    private final double @Nullable [] numbers;
    private final int @Nullable [] codes;
    private final List<List<String>> spellings;

    private Column(
            String name,
            CellOrigin origin,
            int size,
            double @Nullable [] numbers,
            int @Nullable [] codes,
            List<List<String>> spellings) {
        this.name = name;
        this.origin = origin;
        this.size = size;
        this.numbers = numbers;
        this.codes = codes;
        this.spellings = spellings;
    }

    /** Copies numbers, with NaN for missing. */
    public static Column ofNumbers(String name, double[] values) {
        double[] numbers = new double[values.length];
        Arrays.setAll(numbers, row -> values[row] + 0.0); // -0 and 0 must give the same bytes.
        return new Column(name, CellOrigin.MEMORY, values.length, numbers, null, List.of());
    }

    /** Reads text cells, with null for missing. Spellings of one label merge under the commonest. */
    public static Column ofText(String name, @Nullable String[] cells) {
        Map<String, Spelling> seen = new LinkedHashMap<>();
        for (String cell : cells) {
            if (cell != null) {
                seen.computeIfAbsent(cell, Spelling::new).count++;
            }
        }
        List<List<String>> spellings = mergeLabels(seen);
        boolean anyNumber = seen.values().stream().anyMatch(spelling -> !Double.isNaN(spelling.number));
        double[] numbers = anyNumber ? new double[cells.length] : null;
        int[] codes = spellings.isEmpty() ? null : new int[cells.length];
        for (int row = 0; row < cells.length; row++) {
            Spelling spelling = seen.get(cells[row]);
            if (numbers != null) {
                numbers[row] = spelling == null ? Double.NaN : spelling.number;
            }
            if (codes != null) {
                codes[row] = spelling == null ? NO_LABEL : spelling.code;
            }
        }
        return new Column(name, CellOrigin.MEMORY, cells.length, numbers, codes, spellings);
    }

    private static List<List<String>> mergeLabels(Map<String, Spelling> seen) {
        Map<String, List<Spelling>> byKey = new LinkedHashMap<>();
        for (Spelling spelling : seen.values()) {
            if (Double.isNaN(spelling.number) && !Labels.isMissing(spelling.text)) {
                byKey.computeIfAbsent(Labels.key(spelling.text), key -> new ArrayList<>(1))
                        .add(spelling);
            }
        }
        List<List<String>> merged = new ArrayList<>();
        for (List<Spelling> group : byKey.values()) {
            Map<String, Integer> uses = new HashMap<>();
            for (Spelling spelling : group) {
                spelling.code = merged.size();
                uses.merge(Labels.trim(spelling.text), spelling.count, Integer::sum);
            }
            merged.add(group.stream()
                    .map(spelling -> spelling.text)
                    .sorted(Comparator.comparing((String text) -> -uses.getOrDefault(Labels.trim(text), 0))
                            .thenComparing(Labels::trim))
                    .toList());
        }
        return merged;
    }

    /** This column as a model sees it: under the user's name for it, and with the user's missing codes blanked. */
    public Column as(String newName, CellOrigin newOrigin, List<String> missingCodes) {
        double[] keptNumbers = numbers;
        int[] keptCodes = codes;
        MissingCodes missing = new MissingCodes(missingCodes);
        if (numbers != null && !missingCodes.isEmpty() && Arrays.stream(numbers).anyMatch(missing::contains)) {
            keptNumbers = Arrays.stream(numbers)
                    .map(x -> missing.contains(x) ? Double.NaN : x)
                    .toArray();
        }
        if (codes != null && !missingCodes.isEmpty()) {
            int[] recoded = new int[spellings.size()];
            Arrays.setAll(recoded, code -> missing.contains(label(code)) ? NO_LABEL : code);
            keptCodes = Arrays.stream(codes)
                    .map(code -> code < 0 ? code : recoded[code])
                    .toArray();
        }
        return new Column(newName, newOrigin, size, keptNumbers, keptCodes, spellings);
    }

    public String name() {
        return name;
    }

    public int size() {
        return size;
    }

    /** The cell's number, or NaN when it is a label or missing. */
    public double number(int row) {
        return numbers == null ? Double.NaN : numbers[row];
    }

    /** The cell's label as a position below {@link #labelCount}, or -1 when it is a number or missing. */
    public int code(int row) {
        return codes == null ? NO_LABEL : codes[row];
    }

    public int labelCount() {
        return spellings.size();
    }

    public String label(int code) {
        return Normalizer.normalize(Labels.trim(spellings.get(code).get(0)), Normalizer.Form.NFC);
    }

    public boolean isMissing(int row) {
        return code(row) < 0 && Double.isNaN(number(row));
    }

    /** A cell that is not missing, as text. */
    public String text(int row) {
        return code(row) < 0 ? Labels.of(number(row)) : label(code(row));
    }

    /** The rows that are not missing; there must be one. */
    public int[] presentRows() {
        int[] rows = IntStream.range(0, size).filter(row -> !isMissing(row)).toArray();
        if (rows.length == 0) {
            throw error("every value is missing.");
        }
        return rows;
    }

    /** The first row that holds a label, or -1. */
    public int firstLabelRow() {
        for (int row = 0; codes != null && row < size; row++) {
            if (codes[row] >= 0) {
                return row;
            }
        }
        return -1;
    }

    /** Tells which spellings were taken as one label, if any were. */
    public void noteMerges(List<String> notes) {
        List<List<String>> merged =
                spellings.stream().filter(group -> group.size() > 1).toList();
        if (!merged.isEmpty()) {
            notes.add("Column " + Labels.quote(name) + ": merged labels that differ only in letter case or spaces: "
                    + String.join(
                            "; ", merged.stream().limit(5).map(Labels::list).toList())
                    + (merged.size() > 5 ? "; and " + (merged.size() - 5) + " more." : "."));
        }
    }

    public BadInputException error(int row, String problem) {
        return origin.error(row, name, problem);
    }

    public BadInputException error(String problem) {
        return origin.error(name, problem);
    }

    private static final class Spelling {
        final String text;
        final double number;
        int count;
        int code = NO_LABEL;

        Spelling(String text) {
            this.text = text;
            this.number = Labels.number(text);
        }
    }
}
