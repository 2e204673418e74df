package dev.bindex.internal.encoding;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.text.Normalizer;
import java.util.Collection;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** When two pieces of text are the same label, and which text stands for a number or for nothing. */
public final class Labels {
    /** Stands in a column of text for a value that is known to be missing, whatever the user keeps as a label. */
    public static final String MARKED_MISSING = "<NA>";

    /** The label of a blank cell, in a column whose blanks are not missing. */
    public static final String BLANK = "(blank cell)";

    private static final Set<String> MISSING = Set.of("", ".", "na", "n/a", "nan", "null", "#n/a", "<na>", "#null!");
    private static final Pattern DECIMAL = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)(e[+-]?\\d++)?");
    private static final Pattern INFINITE = Pattern.compile("[+-]?(inf|infinity|∞)");
    private static final double LARGEST_WHOLE_LABEL = 1e18;
    private static final int LONGEST_QUOTED = 60;
    private static final int MOST_LISTED = 8;

    private Labels() {}

    /** Whether a character is padding: white space, a no-break or zero-width space, or a byte-order mark. */
    public static boolean isPadding(char c) {
        return c <= ' ' || (c >= 0xA0 && (Character.isSpaceChar(c) || c == 0x200B || c == 0xFEFF));
    }

    /** The text without its outer padding. */
    public static String trim(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isPadding(text.charAt(from))) {
            from++;
        }
        while (to > from && isPadding(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** The text with its accents composed. ASCII has none, and so need not wait for Unicode's tables to load. */
    static String composed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > '~') {
                return Normalizer.normalize(text, Normalizer.Form.NFC);
            }
        }
        return text;
    }

    /** Equal for texts that differ only in letter case, outer padding or how Unicode spells an accent, a space or a width. */
    public static String key(String text) {
        String trimmed = trim(text);
        for (int i = 0; i < trimmed.length(); i++) {
            if (trimmed.charAt(i) > '~') {
                String composed = Normalizer.normalize(narrowed(trimmed), Normalizer.Form.NFC);
                return composed.toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
            }
        }
        return trimmed.toLowerCase(Locale.ROOT);
    }

    /** With plain spaces, and with ASCII for the full-width letters and digits that East Asian keyboards type. */
    private static String narrowed(String text) {
        char[] chars = text.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] == 0xA0 || chars[i] == 0x3000) {
                chars[i] = ' ';
            } else if (chars[i] >= '！' && chars[i] <= '～') {
                chars[i] = (char) (chars[i] - '！' + '!');
            }
        }
        return new String(chars);
    }

    /** Like {@link #key}, and also equal for two spellings of one number. */
    public static String levelKey(String text) {
        double number = number(text);
        return key(Double.isNaN(number) ? text : of(number));
    }

    /** Whether the text is one of the usual ways to write a missing value, or is Stata's .a to .z or SAS's ._. */
    public static boolean isMissing(String text) {
        String key = key(text);
        if (key.length() == 2 && key.charAt(0) == '.') {
            return key.charAt(1) == '_' || (key.charAt(1) >= 'a' && key.charAt(1) <= 'z');
        }
        return MISSING.contains(key);
    }

    /** The number that the text spells with a decimal point, or NaN. */
    public static double number(String text) {
        String key = key(text).replace('−', '-');
        if (DECIMAL.matcher(key).matches()) {
            return Double.parseDouble(key) + 0.0;
        }
        if (INFINITE.matcher(key).matches()) {
            return key.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        return Double.NaN;
    }

    /** The shortest text that reads back as the number; the same on every JDK. */
    public static String of(double number) {
        boolean whole = number == Math.rint(number) && Math.abs(number) < LARGEST_WHOLE_LABEL;
        return whole ? Long.toString((long) number) : NumberOutput.toString(number, true);
    }

    /** A user's text for a message: quoted, on one line and cut short. */
    public static String quote(String text) {
        StringBuilder shown = new StringBuilder("'");
        text.codePoints()
                .limit(LONGEST_QUOTED)
                .forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return shown + (text.codePointCount(0, text.length()) > LONGEST_QUOTED ? "...'" : "'");
    }

    /** The first few texts, quoted, for a message. */
    public static String list(Collection<String> texts) {
        return list(texts, MOST_LISTED);
    }

    /** Up to {@code most} texts, quoted, for a message. */
    public static String list(Collection<String> texts, int most) {
        String first = texts.stream().limit(most).map(Labels::quote).collect(Collectors.joining(", "));
        return texts.size() > most ? first + " and " + (texts.size() - most) + " more" : first;
    }

    /** A count with its noun, such as "1 row" or "1,200 rows". */
    public static String count(long number, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
    }
}
