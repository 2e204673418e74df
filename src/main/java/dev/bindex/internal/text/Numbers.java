package dev.bindex.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers for people to read, the same in every locale. A value that could not be computed is a dash. */
public final class Numbers {
    private static final MathContext THREE_DIGITS = new MathContext(3);
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private Numbers() {}

    /** Whether the user typed a number. Java's own parser also takes words such as 1d and NaN. */
    public static boolean isNumber(String typed) {
        return NUMBER.matcher(typed).matches();
    }

    /** Three significant digits, or the whole number when it has more. */
    public static String format(double value) {
        double size = Math.abs(value);
        if (!Double.isFinite(value) || size == 0 || (size >= 100 && size < 1e9)) {
            return fixed(value, 0);
        }
        if (size < 1e-4 || size >= 1e9) {
            return String.format(Locale.ROOT, "%.2e", value);
        }
        BigDecimal rounded = new BigDecimal(value).round(THREE_DIGITS);
        return fixed(value, rounded.scale() + THREE_DIGITS.getPrecision() - rounded.precision());
    }

    public static String fixed(double value, int decimals) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "-" : value > 0 ? "Inf" : "-Inf";
        }
        return new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString();
    }

    /** Every digit that the number needs, and no exponent. */
    public static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** The decimals that show a standard deviation, or a like spread, to two significant digits. */
    public static int decimalsFor(double sd) {
        return sd > 0 && Double.isFinite(sd) ? Math.max(0, 1 - (int) Math.floor(Math.log10(sd))) : 2;
    }

    public static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    /** Two decimals, and never rounded to a certainty. */
    public static String probability(double value) {
        return value < 0.01 ? "below 0.01" : value > 0.99 ? "above 0.99" : fixed(value, 2);
    }

    public static String percent(double share) {
        return fixed(100 * share, 1) + "%";
    }
}
