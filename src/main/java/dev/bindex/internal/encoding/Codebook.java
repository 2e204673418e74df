package dev.bindex.internal.encoding;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A column's value labels, as Stata and SPSS keep them, for looking up a label by its code or the reverse. Immutable. */
public final class Codebook {
    static final Codebook NONE = new Codebook(Map.of(), false);

    /** Stands for the code of a label that several codes share. */
    private static final String SHARED = "";

    private final Map<String, String> labelsAsWritten = new HashMap<>();
    private final Map<String, String> labels = new HashMap<>();
    private final Map<String, String> codes = new HashMap<>();
    private final boolean cellsAreLabels;
    private final boolean spellsOtherNumbers;

    private Codebook(Map<String, String> labelsByCode, boolean cellsAreLabels) {
        this.cellsAreLabels = cellsAreLabels;
        new TreeMap<>(labelsByCode).forEach((code, label) -> {
            if (!Labels.trim(label).isEmpty()) {
                labelsAsWritten.put(Labels.trim(code), Labels.trim(label));
                labels.putIfAbsent(Labels.levelKey(code), Labels.trim(label));
                codes.merge(Labels.levelKey(label), Labels.trim(code), (one, another) -> SHARED);
            }
        });
        spellsOtherNumbers = labelsAsWritten.entrySet().stream().anyMatch(entry -> {
            double spelled = Labels.number(entry.getValue());
            return !Double.isNaN(spelled) && spelled != Labels.number(entry.getKey());
        });
    }

    /** For a column that stores the numbers. */
    static Codebook ofNumbers(Map<Double, String> valueLabels) {
        Map<String, String> byCode = new HashMap<>();
        valueLabels.forEach((value, label) -> {
            if (!value.isNaN()) {
                byCode.put(Labels.of(value), label);
            }
        });
        return new Codebook(byCode, false);
    }

    /** For a column that stores the labels, since codes of text may differ only in letter case, or be NA. */
    public static Codebook ofTexts(Map<String, String> valueLabels) {
        return new Codebook(valueLabels, true);
    }

    boolean isEmpty() {
        return labels.isEmpty();
    }

    /** Whether the column was stored with its labels in place of its codes. */
    boolean cellsAreLabels() {
        return cellsAreLabels;
    }

    /** As when doses of 10, 20 and 40 are coded 1, 2 and 3. */
    boolean spellsOtherNumbers() {
        return spellsOtherNumbers;
    }

    Optional<String> label(String code) {
        return Optional.ofNullable(labelsAsWritten.getOrDefault(code, labels.get(Labels.levelKey(code))));
    }

    /** Nothing for a label that has no code, or several. */
    Optional<String> code(String label) {
        return Optional.ofNullable(codes.get(Labels.levelKey(label))).filter(code -> !code.equals(SHARED));
    }

    /** The number that ranks a level: its code, or the level itself if it has no label. NaN if that is no number. */
    double place(String level) {
        return Labels.number(codes.getOrDefault(Labels.levelKey(level), level));
    }

    /** The user's missing values, with the labels that stand in the cells for any that are codes. */
    public List<String> withStoredLabels(List<String> missing) {
        return cellsAreLabels
                ? Stream.concat(missing.stream(), missing.stream().flatMap(code -> label(code).stream()))
                        .toList()
                : missing;
    }
}
