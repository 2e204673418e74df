package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.MissingCodes;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.internal.input.grid.GridRow;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** Finds the rows of labels or units that survey tools and spreadsheets put between the header and the data. */
final class LabelRows {
    private static final int MOST = 2;
    private static final int FEWEST_BELOW = 5;
    private static final Pattern DIGITS = Pattern.compile("\\d+");
    /** Text such as "<5" or "12 kg" is a badly written value, not a label. */
    private static final Pattern QUANTITY = Pattern.compile("[<>≤≥=~ +-]*+\\.?\\d.*", Pattern.DOTALL);

    private static final Pattern DASHES = Pattern.compile("[-–—=_]++");

    private LabelRows() {}

    /** How many of the first rows are not data. */
    static int count(List<GridRow> sample, MissingCodes missing) {
        for (int count = MOST; count > 0; count--) {
            if (sample.size() >= count + FEWEST_BELOW) {
                List<GridRow> below = sample.subList(count, sample.size());
                if (sample.stream().limit(count).allMatch(row -> isLabels(row, below, missing))) {
                    return count;
                }
            }
        }
        return 0;
    }

    /**
     * A patient's row has a number, or a cell like one below it, such as an arm or an identifier. A row of labels has
     * neither, and has different words above a column of numbers and above at least one other column. A dash
     * stands for "no unit", and a row of nothing else is a rule under the header.
     */
    private static boolean isLabels(GridRow row, List<GridRow> below, MissingCodes missing) {
        NumberScanner scanner = new NumberScanner();
        Set<String> words = new HashSet<>();
        boolean aboveNumbers = false;
        boolean dashes = false;
        for (int cell = 0; cell < row.size(); cell++) {
            String text = row.text(cell);
            if (Labels.isMissing(text) || missing.contains(text)) {
                continue;
            }
            String shape = shape(text);
            if (DASHES.matcher(shape).matches()) {
                dashes = true;
                continue;
            }
            if (isNumber(row, cell, scanner) || QUANTITY.matcher(shape).matches()) {
                return false;
            }
            int numbers = 0;
            for (GridRow other : below) {
                if (isNumber(other, cell, scanner)) {
                    numbers++;
                } else if (shape(other.text(cell)).equals(shape)) {
                    return false;
                }
            }
            aboveNumbers |= 2 * numbers > below.size();
            words.add(Labels.key(text));
        }
        return words.isEmpty() ? dashes : aboveNumbers && words.size() + (dashes ? 1 : 0) >= 2;
    }

    private static boolean isNumber(GridRow row, int cell, NumberScanner scanner) {
        return cell < row.size()
                && (!Double.isNaN(row.storedNumber(cell))
                        || scanner.plain(row.chars(), row.start(cell), row.end(cell)) != Shape.TEXT);
    }

    /** The same for S001 and S002. */
    private static String shape(String text) {
        return DIGITS.matcher(Labels.key(text)).replaceAll("0");
    }
}
