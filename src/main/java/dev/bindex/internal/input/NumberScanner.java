package dev.bindex.internal.input;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.bindex.internal.encoding.Labels;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a cell as a number under either decimal mark, and says what the cell shows about which is in use. */
final class NumberScanner {
    /** What a cell looks like. */
    enum Shape {
        TEXT,
        /** No mark, as in 12. */
        WHOLE,
        /** 1.5 */
        POINT,
        /** 1,5 */
        COMMA,
        /** 1,234.5 or 1,234,567 */
        POINT_GROUPED,
        /** 1.234,5 or 1.234.567 */
        COMMA_GROUPED,
        /** 1.234, whose value is given as for a decimal mark. */
        DOUBTFUL_POINT,
        /** 1,234, whose value is given as for a decimal mark. */
        DOUBTFUL_COMMA
    }

    private static final int LONGEST = 400;
    private static final int EXACT_DIGITS = 15;
    private static final Pattern GROUPED =
            Pattern.compile("([+-]?[1-9]\\d{0,2}([.,'’\\h])\\d{3}(?:\\2\\d{3}){0,6})(?:(?!\\2)([.,])(\\d++))?");

    private final char[] digits = new char[LONGEST];
    private double value;

    /** The value of the last cell that was not text. */
    double value() {
        return value;
    }

    /** Scans a number with no grouping. This is the pass over every cell, and it allocates nothing. */
    Shape plain(char[] chars, int start, int end) {
        int from = start;
        int to = end;
        while (from < to && Labels.isPadding(chars[from])) {
            from++;
        }
        while (to > from && Labels.isPadding(chars[to - 1])) {
            to--;
        }
        boolean negative = from < to && (chars[from] == '-' || chars[from] == '−');
        from += negative || (from < to && chars[from] == '+') ? 1 : 0;
        int wholeEnd = skipDigits(chars, from, to);
        char mark = wholeEnd < to && (chars[wholeEnd] == '.' || chars[wholeEnd] == ',') ? chars[wholeEnd] : 0;
        int fractionEnd = mark == 0 ? wholeEnd : skipDigits(chars, wholeEnd + 1, to);
        int whole = wholeEnd - from;
        int fraction = mark == 0 ? 0 : fractionEnd - wholeEnd - 1;
        if (whole + fraction == 0 || to - from > LONGEST || (fractionEnd < to && !isExponent(chars, fractionEnd, to))) {
            return Shape.TEXT;
        }
        double size = fractionEnd == to && whole + fraction <= EXACT_DIGITS
                ? shortDecimal(chars, from, wholeEnd, to)
                : decimal(chars, from, to, mark == 0 ? -1 : whole);
        value = negative ? -size : size;
        if (fraction == 0) {
            return Shape.WHOLE;
        }
        if (fraction == 3 && fractionEnd == to && whole >= 1 && whole <= 3 && chars[from] != '0') {
            return mark == '.' ? Shape.DOUBTFUL_POINT : Shape.DOUBTFUL_COMMA;
        }
        return mark == '.' ? Shape.POINT : Shape.COMMA;
    }

    /** Scans text that {@link #plain} refused, as a number in groups of three digits. */
    Shape grouped(String text) {
        Matcher parts = GROUPED.matcher(Labels.trim(text).replace('−', '-'));
        if (!parts.matches()) {
            return Shape.TEXT;
        }
        String group = parts.group(2);
        String mark = parts.group(3);
        value = Double.parseDouble(parts.group(1).replace(group, "") + (mark == null ? "" : "." + parts.group(4)));
        if (group.equals(",") || group.equals(".")) {
            return group.equals(",") ? Shape.POINT_GROUPED : Shape.COMMA_GROUPED;
        }
        return mark == null ? Shape.WHOLE : mark.equals(".") ? Shape.POINT : Shape.COMMA;
    }

    private double decimal(char[] chars, int from, int to, int markAt) {
        System.arraycopy(chars, from, digits, 0, to - from);
        if (markAt >= 0) {
            digits[markAt] = '.';
        }
        return NumberInput.parseDouble(digits, 0, to - from, true);
    }

    /** The digits and the power of ten are both exact doubles, so their quotient is correctly rounded. */
    private static double shortDecimal(char[] chars, int from, int markAt, int to) {
        long number = 0;
        long scale = 1;
        for (int i = from; i < markAt; i++) {
            number = 10 * number + chars[i] - '0';
        }
        for (int i = markAt + 1; i < to; i++) {
            number = 10 * number + chars[i] - '0';
            scale *= 10;
        }
        return (double) number / (double) scale;
    }

    private static boolean isExponent(char[] chars, int from, int to) {
        int first = from + 1 < to && (chars[from + 1] == '+' || chars[from + 1] == '-') ? from + 2 : from + 1;
        return (chars[from] == 'e' || chars[from] == 'E') && first < to && skipDigits(chars, first, to) == to;
    }

    private static int skipDigits(char[] chars, int from, int to) {
        int i = from;
        while (i < to && chars[i] >= '0' && chars[i] <= '9') {
            i++;
        }
        return i;
    }
}
