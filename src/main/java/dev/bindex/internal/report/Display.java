package dev.bindex.internal.report;

import dev.bindex.internal.posterior.diagnostics.Marginal;
import dev.bindex.internal.text.Numbers;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.regex.Pattern;

/** Numbers and labels as a clinical paper would print them. */
final class Display {
    private static final Pattern UNPRINTABLE =
            Pattern.compile("[\\p{Cc}\\p{Cs}\\u202A-\\u202E\\u2066-\\u2069\\uFFFE\\uFFFF]");
    private static final MathContext PLOTTED_DIGITS = new MathContext(5);
    private static final int MOST_DECIMALS = 6;

    private Display() {}

    /** Without the characters that an SVG file cannot hold, or that would reverse the text around the label. */
    static String label(String text) {
        return UNPRINTABLE.matcher(text).replaceAll(" ");
    }

    static String number(double value, int decimals) {
        String digits = decimals > MOST_DECIMALS ? Numbers.format(value) : Numbers.fixed(value, decimals);
        return digits.startsWith("-") && Double.isFinite(value) ? "−" + digits.substring(1) : digits;
    }

    /** As in "0.52 (0.31 to 0.80)". */
    static String estimate(Marginal of, int decimals) {
        return number(of.mean(), decimals) + " (" + number(of.lower(), decimals) + " to " + number(of.upper(), decimals)
                + ")";
    }

    /** A whole percentage, which says 0% or 100% only if it is. */
    static String percent(long part, long whole) {
        long percent = Math.round(100.0 * part / whole);
        if (percent == 0 && part > 0) {
            return "under 1%";
        }
        return percent == 100 && part < whole ? "over 99%" : percent + "%";
    }

    /** As in "a, b and c". */
    static String list(List<String> items) {
        int last = items.size() - 1;
        return last < 1
                ? String.join("", items)
                : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
    }

    /** Drops the digits that no figure could show, to keep the page small. */
    static double plotted(double value) {
        return new BigDecimal(value, PLOTTED_DIGITS).doubleValue();
    }
}
