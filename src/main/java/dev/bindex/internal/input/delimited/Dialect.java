package dev.bindex.internal.input.delimited;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How delimited text parts its cells.
 *
 * @param runs whether several separators in a row count as one, as in aligned columns
 * @param paddedQuotes whether spaces may stand outside a cell's quotes, which needs a slower parser
 */
record Dialect(char separator, boolean runs, boolean paddedQuotes) {
    /** The dialects to try on a file that starts with {@code text}, the likeliest first. */
    static List<Dialect> candidates(@Nullable Character given, String text) {
        String separators = given == null ? ",;\t| " : given.toString();
        return separators
                .chars()
                .boxed()
                .flatMap(c -> of((char) c.intValue(), text).stream())
                .toList();
    }

    private static List<Dialect> of(char separator, String text) {
        if (separator == ' ') {
            return List.of(new Dialect(' ', true, false), new Dialect(' ', false, false));
        }
        return List.of(new Dialect(separator, false, hasPaddedQuotes(text, separator)));
    }

    private static boolean hasPaddedQuotes(String text, char separator) {
        for (int quote = text.indexOf('"'); quote >= 0; quote = text.indexOf('"', quote + 1)) {
            if (isPaddedTowards(-1, text, quote, separator) || isPaddedTowards(1, text, quote, separator)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPaddedTowards(int step, String text, int quote, char separator) {
        int i = quote + step;
        while (i >= 0
                && i < text.length()
                && text.charAt(i) != separator
                && (text.charAt(i) == ' ' || text.charAt(i) == '\t')) {
            i += step;
        }
        char next = i < 0 || i == text.length() ? '\n' : text.charAt(i);
        return i != quote + step && (next == separator || next == '\n' || next == '\r');
    }
}
