package dev.bindex.internal.encoding;

import java.util.ArrayList;
import java.util.List;

/**
 * What the user, or an earlier fit, says about how to read one column.
 *
 * @param missing values that mean missing, besides the usual ones
 * @param notMissing texts that are labels, though they usually mean missing; an empty one stands for a blank cell
 * @param levels the labels that a fit has for it, if any
 */
public record ColumnUse(Content content, List<String> missing, List<String> notMissing, List<String> levels) {
    /** What a column holds. It settles how one with value labels is read. */
    public enum Content {
        UNDECLARED,
        /** The codes, unless some label spells another number: the labels are then the values. */
        NUMBERS,
        /** The codes, whatever the labels spell. */
        CODES,
        LABELS
    }

    /** How to read new patients' values. A fit's level is a label whatever it spells. */
    public static ColumnUse fitted(List<String> levels, List<String> missing, boolean byCode) {
        Content content = byCode ? Content.CODES : levels.isEmpty() ? Content.NUMBERS : Content.LABELS;
        return new ColumnUse(content, missing, keptAmong(levels), levels);
    }

    /** The texts that must be kept from meaning missing, for a column to have these levels. */
    public static List<String> keptAmong(List<String> levels) {
        return levels.stream()
                .map(level -> level.equals(Labels.BLANK) ? "" : level)
                .filter(Labels::isMissing)
                .toList();
    }

    /** Whether the user keeps this text as a label. */
    public boolean keeps(String text) {
        String key = Labels.levelKey(text);
        return notMissing.stream().anyMatch(kept -> Labels.levelKey(kept).equals(key));
    }

    /** With {@link Content#CODES} if numbers are wanted, and labels such as "0", "1" and "2-3" cannot give them all. */
    public ColumnUse settledFor(Column stored) {
        boolean needsCodes = content == Content.NUMBERS
                && stored.codebook().spellsOtherNumbers()
                && read(stored, new ArrayList<>()).firstLabelRow() >= 0;
        return needsCodes ? new ColumnUse(Content.CODES, missing, notMissing, levels) : this;
    }

    /** The column as a model sees it, with notes on whatever was assumed. */
    public Column read(Column stored, List<String> notes) {
        Column column = stored.codebook().isEmpty() ? stored : ValueLabels.apply(stored, this, notes);
        (stored.codebook().cellsAreLabels() ? stored : column).noteMerges(notes);
        return column.keeping(this).blanking(missing);
    }
}
