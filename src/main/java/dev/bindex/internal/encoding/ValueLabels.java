package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Reads a column whose numbers have labels, as those of Stata and SPSS may, as either its labels or its numbers. */
final class ValueLabels {
    private final Column column;
    private final ColumnUse use;
    private final Map<Double, String> labels;
    private final MissingCodes missing;

    private ValueLabels(Column column, ColumnUse use) {
        this.column = column;
        this.use = use;
        labels = column.valueLabels();
        missing = new MissingCodes(use.missing());
    }

    static Column apply(Column column, ColumnUse use, List<String> notes) {
        ValueLabels reader = new ValueLabels(column, use);
        boolean asNumbers = !reader.labelsSpellOtherNumbers()
                && switch (use.content()) {
                    case NUMBERS -> true;
                    case LABELS -> false;
                    case UNDECLARED -> reader.isMeasurement(notes);
                };
        return reader.read(asNumbers);
    }

    private Column read(boolean asNumbers) {
        Set<String> levels = use.levels().stream().map(Labels::levelKey).collect(Collectors.toSet());
        Map<Double, String> texts = new HashMap<>();
        return column.recoded(row -> column.isMissing(row)
                ? column.gap(row)
                : texts.computeIfAbsent(column.number(row), value -> text(value, asNumbers, levels)));
    }

    private String text(double value, boolean asNumber, Set<String> levels) {
        String code = Labels.of(value);
        String label = labels.getOrDefault(value, code);
        if (missing.contains(value) || missing.contains(label)) {
            return Labels.MARKED_MISSING;
        }
        // A fit that was made from a file with no labels has the codes as its levels.
        boolean fittedByCode = !levels.contains(Labels.levelKey(label)) && levels.contains(Labels.key(code));
        return (asNumber && !Labels.isMissing(label)) || (fittedByCode && !labelsSpellOtherNumbers()) ? code : label;
    }

    /** As when doses of 10, 20 and 40 are coded 1, 2 and 3. The labels are then the values. */
    private boolean labelsSpellOtherNumbers() {
        return labels.entrySet().stream().anyMatch(entry -> {
            double spelled = Labels.number(entry.getValue());
            return !Double.isNaN(spelled) && spelled != entry.getKey();
        });
    }

    /** Whether most values have no label, as on a scale that names only its ends. */
    private boolean isMeasurement(List<String> notes) {
        TreeMap<Double, String> labelled = new TreeMap<>();
        TreeSet<Double> plain = new TreeSet<>();
        for (int row = 0; row < column.size(); row++) {
            double value = column.number(row);
            String label = labels.get(value);
            if (Double.isNaN(value) || missing.contains(value)) {
                continue;
            }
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
