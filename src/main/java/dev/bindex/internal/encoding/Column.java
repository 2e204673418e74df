package dev.bindex.internal.encoding;

import dev.bindex.internal.numeric.Partition;
import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An immutable column in which each cell is a number, a label or missing. */
public final class Column {
    /** A cell's code is this if it is a number or a blank. Those below it stand for the words that mean missing. */
    private static final int NO_LABEL = -1;

    private final String name;
    private final CellOrigin origin;
    private final int size;
    // Either array is left out when no cell needs it.
    private final double @Nullable [] numbers;
    private final int @Nullable [] codes;
    private final Vocabulary words;

    /** The cells as they were given, where numbers came as text. */
    private final @Nullable String @Nullable [] written;

    /**
     * What a column's codes stand for.
     *
     * @param spellings each label's, the commonest first
     * @param gaps how missing values were written, starting with {@link Labels#MARKED_MISSING}
     */
    private record Vocabulary(List<List<String>> spellings, List<String> gaps, Codebook codebook) {}

    private Column(
            String name,
            CellOrigin origin,
            int size,
            double @Nullable [] numbers,
            int @Nullable [] codes,
            Vocabulary words,
            @Nullable String @Nullable [] written) {
        this.written = written;
        this.name = name;
        this.origin = origin;
        this.size = size;
        this.numbers = numbers;
        this.codes = codes;
        this.words = words;
    }

    /** Copies numbers, with NaN for missing, and the labels that some or all of them have. */
    public static Column ofNumbers(String name, double[] values, Map<Double, String> valueLabels) {
        double[] numbers = new double[values.length];
        Arrays.setAll(numbers, row -> values[row] + 0.0); // -0 and 0 must give the same bytes.
        Vocabulary words = new Vocabulary(List.of(), List.of(Labels.MARKED_MISSING), Codebook.ofNumbers(valueLabels));
        return new Column(name, CellOrigin.MEMORY, values.length, numbers, null, words, null);
    }

    /** Reads text cells, with null for a blank. Spellings of one label merge under the commonest. */
    public static Column ofText(String name, @Nullable String[] cells, Map<String, String> valueLabels) {
        return parse(name, CellOrigin.MEMORY, cells, Labels::isMissing, Codebook.ofTexts(valueLabels));
    }

    /** As {@link #ofText}, but only a blank is missing. */
    public static Column ofLabels(String name, @Nullable String[] cells) {
        return parse(name, CellOrigin.MEMORY, cells, String::isEmpty, Codebook.NONE);
    }

    private static Column parse(
            String name,
            CellOrigin origin,
            @Nullable String[] cells,
            Predicate<String> meansMissing,
            Codebook codebook) {
        Map<String, Spelling> seen = new LinkedHashMap<>();
        for (String cell : cells) {
            if (cell != null) {
                seen.computeIfAbsent(cell, Spelling::new).count++;
            }
        }
        List<String> gaps = new ArrayList<>(List.of(Labels.MARKED_MISSING));
        List<Spelling> labels = new ArrayList<>();
        for (Spelling spelling : seen.values()) {
            String text = Labels.trim(spelling.text);
            if (Double.isNaN(spelling.number) && !meansMissing.test(text)) {
                labels.add(spelling);
            } else if (Double.isNaN(spelling.number) && !text.isEmpty()) {
                spelling.code = gapCode(gaps.size());
                gaps.add(text);
            }
        }
        Vocabulary words = new Vocabulary(mergeLabels(labels), gaps, codebook);
        boolean anyNumber = seen.values().stream().anyMatch(spelling -> !Double.isNaN(spelling.number));
        double[] numbers = anyNumber ? new double[cells.length] : null;
        int[] codes = labels.isEmpty() && gaps.size() == 1 ? null : new int[cells.length];
        for (int row = 0; row < cells.length; row++) {
            Spelling spelling = seen.get(cells[row]);
            if (numbers != null) {
                numbers[row] = spelling == null ? Double.NaN : spelling.number;
            }
            if (codes != null) {
                codes[row] = spelling == null ? NO_LABEL : spelling.code;
            }
        }
        return new Column(name, origin, cells.length, numbers, codes, words, anyNumber ? cells.clone() : null);
    }

    private static List<List<String>> mergeLabels(List<Spelling> labels) {
        Map<String, List<Spelling>> byKey = new LinkedHashMap<>();
        for (Spelling spelling : labels) {
            byKey.computeIfAbsent(Labels.key(spelling.text), key -> new ArrayList<>(1))
                    .add(spelling);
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

    private static int gapCode(int position) {
        return NO_LABEL - 1 - position;
    }

    /** This column under the user's name for it, in a table from this origin. */
    public Column as(String newName, CellOrigin newOrigin) {
        return new Column(newName, newOrigin, size, numbers, codes, words, written);
    }

    /** These rows of the column. */
    public Column rows(int[] rows) {
        double[] allNumbers = numbers;
        int[] allCodes = codes;
        @Nullable String[] allWritten = written;
        return new Column(
                name,
                origin.rows(rows),
                rows.length,
                allNumbers == null
                        ? null
                        : Arrays.stream(rows)
                                .mapToDouble(row -> allNumbers[row])
                                .toArray(),
                allCodes == null
                        ? null
                        : Arrays.stream(rows).map(row -> allCodes[row]).toArray(),
                words,
                allWritten == null
                        ? null
                        : Arrays.stream(rows).mapToObj(row -> allWritten[row]).toArray(String[]::new));
    }

    /** This column with each cell replaced by a text. */
    Column recoded(IntFunction<String> cell) {
        return recoded(cell, Labels::isMissing);
    }

    private Column recoded(IntFunction<String> cell, Predicate<String> meansMissing) {
        return parse(
                name,
                origin,
                IntStream.range(0, size).mapToObj(cell).toArray(String[]::new),
                meansMissing,
                words.codebook());
    }

    /** This column with the missing values that the user keeps turned into labels. */
    Column keeping(ColumnUse use) {
        boolean blanks = use.keeps("");
        if (!blanks && words.gaps().stream().noneMatch(use::keeps)) {
            return this;
        }
        return recoded(
                row -> !isMissing(row) ? asWritten(row) : blanks && gap(row).isEmpty() ? Labels.BLANK : gap(row),
                text -> Labels.isMissing(text) && (text.equals(Labels.MARKED_MISSING) || !use.keeps(text)));
    }

    /** This column with the user's missing codes made missing. */
    Column blanking(List<String> missingCodes) {
        if (missingCodes.isEmpty()) {
            return this;
        }
        MissingCodes missing = new MissingCodes(missingCodes);
        boolean[] blanked = new boolean[labelCount()];
        for (int code = 0; code < blanked.length; code++) {
            blanked[code] = missing.contains(label(code));
        }
        int[] rows = IntStream.range(0, size)
                .filter(row -> code(row) < 0 ? missing.contains(number(row)) : blanked[code(row)])
                .toArray();
        if (rows.length == 0) {
            return this;
        }
        double[] keptNumbers = numbers == null ? null : numbers.clone();
        int[] keptCodes =
                codes == null ? IntStream.generate(() -> NO_LABEL).limit(size).toArray() : codes.clone();
        for (int row : rows) {
            keptCodes[row] = gapCode(0);
            if (keptNumbers != null) {
                keptNumbers[row] = Double.NaN;
            }
        }
        return new Column(name, origin, size, keptNumbers, keptCodes, words, written);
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
        return codes == null ? NO_LABEL : Math.max(NO_LABEL, codes[row]);
    }

    public int labelCount() {
        return words.spellings().size();
    }

    public String label(int code) {
        return Labels.composed(Labels.trim(words.spellings().get(code).get(0)));
    }

    public boolean isMissing(int row) {
        return code(row) < 0 && Double.isNaN(number(row));
    }

    /** How a missing cell was written; empty for a blank. */
    public String gap(int row) {
        return codes == null || codes[row] >= NO_LABEL ? "" : words.gaps().get(NO_LABEL - 1 - codes[row]);
    }

    /** The labels that the column's source gave to its codes. */
    Codebook codebook() {
        return words.codebook();
    }

    /** A cell that is not missing, as text. */
    public String text(int row) {
        return code(row) < 0 ? Labels.of(number(row)) : label(code(row));
    }

    /** As {@link #text}, but a number keeps its spelling: as identifiers, 1.1 and 1.10 differ. */
    public String asWritten(int row) {
        String cell = written == null || code(row) >= 0 ? null : written[row];
        return cell == null ? text(row) : Labels.trim(cell);
    }

    /** Equal for cells with the same value. All that are missing are alike. */
    public long valueKey(int row) {
        return code(row) >= 0 ? Partition.scramble(1L + code(row)) : Double.doubleToLongBits(number(row));
    }

    /** Equal for cells that are the same identifier. A row that lacks one is like no other. */
    public long identifierKey(int row) {
        if (isMissing(row)) {
            return Partition.scramble(-1L - row);
        }
        return written == null
                ? valueKey(row)
                : Partition.scramble(valueKey(row)) + asWritten(row).hashCode();
    }

    /** Whether some number is written in two ways. */
    public boolean spellsNumberTwoWays() {
        Map<Double, String> spellings = new HashMap<>();
        for (int row = 0; written != null && row < size; row++) {
            String other = Double.isNaN(number(row)) ? null : spellings.put(number(row), asWritten(row));
            if (other != null && !other.equals(asWritten(row))) {
                return true;
            }
        }
        return false;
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

    /** How many labels have more than one spelling. */
    public long mergedLabels() {
        return words.spellings().stream().filter(group -> group.size() > 1).count();
    }

    /** Tells which spellings were taken as one label, if any were. */
    void noteMerges(List<String> notes) {
        List<List<String>> merged =
                words.spellings().stream().filter(group -> group.size() > 1).toList();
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
