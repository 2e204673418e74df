package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.regex.Pattern;

/** Decides whether a column holds numbers or labels, and refuses those that would be misread as either. */
public final class ColumnChecks {
    private static final String MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?";
    private static final Pattern DATE =
            Pattern.compile("(\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?([-/.])\\d\\d?\\2\\d\\d(\\d\\d)?"
                    + "|\\d\\d?[-/. ]{0,2}" + MONTH + "[-/, ]{0,2}\\d\\d(\\d\\d)?|" + MONTH + " \\d\\d?,? \\d{4}"
                    + "|(19|20)\\d\\d-(0[1-9]|1[0-2]))([t :,].*)?|\\d\\d?:\\d\\d(:\\d\\d)?( ?[ap]m)?");
    /** A number with a bound, a currency, a unit or odd grouping, but not a range such as 50-64. */
    private static final Pattern QUANTITY =
            Pattern.compile("[<>≤≥=~$€£(' ]*+[+-]?\\d[\\d.,' ]*+[\\p{L}%°€$£/*²^2) ]{0,12}");

    private static final Pattern IDENTIFIER_NAME = Pattern.compile("(.*[^a-z])?(id|[a-z]*subjid|p?id ?num(ber)?|pid|mrn"
            + "|(patient|pat|pt|subject|subj|participant|record|case|study|rand)[-_. ]?(id|no|nr|num|number)"
            + "|patient|subject|participant|identifier)");
    /** Such as #REF!, #DIV/0! and #NAME?, in any language, and LibreOffice's Err:502. */
    private static final Pattern SPREADSHEET_ERROR =
            Pattern.compile("#[¡¿]?\\p{Lu}[\\p{Lu}/0_]++[!?]|#GETTING_DATA|#{3,}|Err:\\d{3}");

    /** More different quantities than this are measurements, not doses or bands. */
    private static final int MOST_QUANTITY_LEVELS = 12;

    private static final int FEWEST_IDENTIFIERS = 20;
    /** Whole-number measurements expected to tie this often have no tie with probability exp(-15). */
    private static final double EXPECTED_TIES = 15;

    private ColumnChecks() {}

    /** Requires every cell to be a finite number or missing. */
    public static void requireNumbers(Column column) {
        requireNoLabels(column, "");
        require(column, Double::isFinite, "is infinite. Correct it, or leave the cell blank.");
    }

    /** Refuses the errors that a spreadsheet's formulas leave, which would otherwise pass for labels. */
    public static void refuseSpreadsheetErrors(Column column, List<String> allowed) {
        MissingCodes named = new MissingCodes(allowed);
        BitSet errors = new BitSet();
        for (int code = 0; code < column.labelCount(); code++) {
            errors.set(
                    code,
                    SPREADSHEET_ERROR.matcher(column.label(code)).matches() && !named.contains(column.label(code)));
        }
        for (int row = 0; !errors.isEmpty() && row < column.size(); row++) {
            if (column.code(row) >= 0 && errors.get(column.code(row))) {
                throw column.error(
                        row,
                        Labels.quote(column.text(row)) + " is not a number or a label, but a spreadsheet's error."
                                + " Correct the cell, or name it with " + Setting.MISSING
                                + " if the value is unknown.");
            }
        }
    }

    /** Requires every number to pass a test; {@code problem} follows the value in the message. */
    public static void require(Column column, DoublePredicate test, String problem) {
        for (int row = 0; row < column.size(); row++) {
            double value = column.number(row);
            if (!Double.isNaN(value) && !test.test(value)) {
                throw column.error(row, "the value " + Labels.of(value) + " " + problem);
            }
        }
    }

    /** Whether a covariate that the user has not declared is categorical, judged on the rows in use. */
    public static boolean isCategorical(Column column, int[] rows) {
        if (column.firstLabelRow() < 0) {
            requireNumbers(column);
            refuseCodedNumbers(column, rows);
            return false;
        }
        Census census = new Census(column);
        if (2 * census.dateCells > census.numberCells + census.labelCells) {
            throw column.error(
                    census.firstDateRow,
                    Labels.quote(column.text(census.firstDateRow))
                            + " is a date or time, which cannot be a covariate. Turn it into a number, such as days since"
                            + " entry, or list the column under " + Setting.CATEGORICAL + ".");
        }
        int distinct = census.numbers.size() + census.labels;
        int quantities = census.numbers.size() + census.quantities;
        if (census.numberCells >= census.labelCells
                || census.numbers.size() > census.labels
                || (quantities > MOST_QUANTITY_LEVELS && 2 * quantities > distinct)) {
            requireNoLabels(column, " If the column holds labels, list it under " + Setting.CATEGORICAL + ".");
        }
        if (distinct >= FEWEST_IDENTIFIERS && 2 * distinct > census.numberCells + census.labelCells) {
            throw column.error("with " + Labels.count(distinct, "different label") + " in "
                    + Labels.count(census.numberCells + census.labelCells, "row")
                    + ", it looks like an identifier or free text. Leave it out of the covariates.");
        }
        return true;
    }

    /** Warns of a value such as 999 that stands far from all the others. */
    public static void noteMissingCode(Column column, int[] rows, List<String> notes) {
        if (Arrays.stream(range(column, rows)).anyMatch(UnknownCodes::isCode)) {
            UnknownCodes.noteAmongNumbers(column, rows, notes);
        }
    }

    private static void requireNoLabels(Column column, String otherRemedy) {
        int row = column.firstLabelRow();
        if (row >= 0 && !column.codebook().isEmpty()) {
            throw column.error(
                    row,
                    Labels.quote(column.text(row)) + " is a value label, not a number. To use the numbers behind the"
                            + " labels, list the column under " + Setting.NUMERIC
                            + ". If this label means unknown, name it with "
                            + Setting.MISSING + "." + otherRemedy);
        }
        if (row >= 0) {
            throw column.error(
                    row,
                    Labels.quote(column.text(row)) + " is not a number. Write a plain number, or name" + " it with "
                            + Setting.MISSING + " if it means that the value is unknown." + otherRemedy);
        }
    }

    /** Identifiers and dates that are written as whole numbers. */
    private static void refuseCodedNumbers(Column column, int[] rows) {
        if (rows.length < FEWEST_IDENTIFIERS
                || !Arrays.stream(rows).allMatch(row -> column.number(row) == Math.rint(column.number(row)))) {
            return;
        }
        String remedy =
                " Leave it out of the covariates or, if it is a measurement, list it under " + Setting.NUMERIC + ".";
        if (Arrays.stream(rows).allMatch(row -> isCompactDate(column.number(row)))) {
            throw column.error(rows[0], column.text(rows[0]) + " and all the other values look like dates." + remedy);
        }
        double[] range = range(column, rows);
        double span = range[1] - range[0] + 1;
        boolean suspect = 0.5 * rows.length * (rows.length - 1) / span >= EXPECTED_TIES
                || IDENTIFIER_NAME.matcher(Labels.key(column.name())).matches();
        if (suspect && span >= rows.length && allDiffer(column, rows)) {
            throw column.error("every row has a different whole number, so it looks like an identifier." + remedy);
        }
    }

    private static boolean isCompactDate(double value) {
        long month = (long) value / 100 % 100;
        long day = (long) value % 100;
        return value > 1900_00_00 && value < 2100_00_00 && month >= 1 && month <= 12 && day >= 1 && day <= 31;
    }

    private static boolean allDiffer(Column column, int[] rows) {
        double[] sorted = Arrays.stream(rows).mapToDouble(column::number).toArray();
        Arrays.sort(sorted);
        for (int i = 1; i < sorted.length; i++) {
            if (sorted[i] == sorted[i - 1]) {
                return false;
            }
        }
        return true;
    }

    private static double[] range(Column column, int[] rows) {
        double least = Double.POSITIVE_INFINITY;
        double most = Double.NEGATIVE_INFINITY;
        for (int row : rows) {
            least = Math.min(least, column.number(row));
            most = Math.max(most, column.number(row));
        }
        return new double[] {least, most};
    }

    /** What the cells of a column with labels look like. */
    private static final class Census {
        final Set<Double> numbers = new HashSet<>();
        int numberCells;
        int labelCells;
        int dateCells;
        int firstDateRow = -1;
        int labels;
        int quantities;

        Census(Column column) {
            boolean[] seen = new boolean[column.labelCount()];
            boolean[] date = new boolean[column.labelCount()];
            for (int row = 0; row < column.size(); row++) {
                int code = column.code(row);
                if (code >= 0) {
                    if (!seen[code]) {
                        seen[code] = true;
                        labels++;
                        String key = Labels.key(column.label(code));
                        date[code] = DATE.matcher(key).matches();
                        quantities += QUANTITY.matcher(key).matches() ? 1 : 0;
                    }
                    labelCells++;
                    if (date[code] && dateCells++ == 0) {
                        firstDateRow = row;
                    }
                } else if (!column.isMissing(row)) {
                    numberCells++;
                    if (numbers.size() <= Levels.LIMIT) {
                        numbers.add(column.number(row));
                    }
                }
            }
        }
    }
}
