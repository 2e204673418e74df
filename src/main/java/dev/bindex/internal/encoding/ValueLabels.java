package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads a column whose codes have labels, as those of Stata and SPSS may, as either its labels or its codes. */
final class ValueLabels {
    private final Column column;
    private final ColumnUse use;
    private final Codebook codebook;
    private final MissingCodes missing;

    private ValueLabels(Column column, ColumnUse use) {
        this.column = column;
        this.use = use;
        codebook = column.codebook();
        // Release 0.2.0 ignored a text's code among the missing values, so its fits may have that code's label as a
        // level.
        missing = new MissingCodes(MissingCodes.without(codebook.withStoredLabels(use.missing()), use.levels()));
    }

    static Column apply(Column column, ColumnUse use, List<String> notes) {
        ValueLabels reader = new ValueLabels(column, use);
        boolean labelsAreValues = column.codebook().spellsOtherNumbers();
        return reader.read(
                switch (use.content()) {
                    case CODES -> true;
                    case NUMBERS -> !labelsAreValues;
                    case LABELS -> false;
                    case UNDECLARED ->
                        !labelsAreValues && !column.codebook().cellsAreLabels() && reader.isMeasurement(notes);
                });
    }

    private Column read(boolean asCodes) {
        Set<String> levels = use.levels().stream().map(Labels::levelKey).collect(Collectors.toSet());
        Map<Long, String> texts = new HashMap<>();
        return column.recoded(row -> column.isMissing(row)
                ? column.gap(row)
                : texts.computeIfAbsent(
                        column.identifierKey(row), key -> text(column.asWritten(row), asCodes, levels)));
    }

    private String text(String cell, boolean asCode, Set<String> levels) {
        String code = codebook.cellsAreLabels() ? codebook.code(cell).orElse(cell) : cell;
        String label = codebook.cellsAreLabels() ? cell : codebook.label(cell).orElse(cell);
        if (missing.contains(Labels.number(cell)) || missing.contains(label)) {
            return Labels.MARKED_MISSING;
        }
        // A fit that was made from a file with no labels has the codes as its levels.
        boolean fittedByCode = !levels.contains(Labels.levelKey(label)) && levels.contains(Labels.levelKey(code));
        return (asCode && !Labels.isMissing(label)) || (fittedByCode && !codebook.spellsOtherNumbers()) ? code : label;
    }

    /** Whether most values have no label, as on a scale that names only its ends. */
    private boolean isMeasurement(List<String> notes) {
        TreeMap<Double, String> labelled = new TreeMap<>();
        TreeSet<Double> plain = new TreeSet<>();
        for (double value : IntStream.range(0, column.size())
                .mapToDouble(column::number)
                .filter(number -> !Double.isNaN(number) && !missing.contains(number))
                .distinct()
                .toArray()) {
            String label = codebook.label(Labels.of(value)).orElse(null);
            if (label == null) {
                plain.add(value);
            } else if (!missing.contains(label) && (!Labels.isMissing(label) || use.keeps(label))) {
                labelled.put(value, label);
            }
        }
        if (plain.size() <= labelled.size()) {
            return false;
        }
        labelled.forEach((value, label) -> {
            if (value < plain.first() - 1 || value > plain.last() + 1) {
                throw column.error("the value " + Labels.of(value) + " is labelled " + Labels.quote(label)
                        + ", and lies apart from the others, most of which have no label. If it means missing, give "
                        + Setting.MISSING.to(column.name() + "=" + Labels.of(value))
                        + ". Otherwise list the column under "
                        + Setting.NUMERIC + " or " + Setting.CATEGORICAL + ".");
            }
        });
        if (!labelled.isEmpty()) {
            notes.add(
                    "Column " + Labels.quote(column.name()) + ": most of its values have no label, so its numbers were"
                            + " read, those labelled " + Labels.list(labelled.values())
                            + " too. If they are codes, list it under "
                            + Setting.CATEGORICAL + "; if one means unknown, name it with " + Setting.MISSING + ".");
        }
        return true;
    }
}
