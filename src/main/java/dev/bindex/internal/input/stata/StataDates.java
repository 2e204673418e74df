package dev.bindex.internal.input.stata;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.IsoDates;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.function.DoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The dates that Stata's display formats make of numbers. Each counts its unit from the start of 1960. */
final class StataDates {
    private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);
    private static final Pattern FORMAT = Pattern.compile("%-?(t[cCdwmqh]|d).*", Pattern.DOTALL);
    private static final int WEEKS_A_YEAR = 52;
    /** Past this many weeks or months, a number is no date. */
    private static final double MOST_PERIODS = 1e6;
    /** The half-years, from that of 1960, at whose start a leap second had just been added. */
    private static final int[] LEAP_HALF_YEARS = {
        25, 26, 28, 30, 32, 34, 36, 38, 40, 43, 45, 47, 51, 56, 60, 62, 65, 67, 69, 72, 75, 78, 92, 98, 105, 111, 114
    };

    private StataDates() {}

    /** Null for a format that shows numbers, or years. */
    static @Nullable DoubleFunction<String> of(String format) {
        Matcher parts = FORMAT.matcher(format);
        if (!parts.matches()) {
            return null;
        }
        return switch (parts.group(1)) {
            case "tc" -> milliseconds -> IsoDates.dateTime(EPOCH, milliseconds / 1000);
            case "tC" -> milliseconds -> IsoDates.dateTime(EPOCH, withoutLeapSeconds(milliseconds / 1000));
            case "tw" -> weeks -> periods(weeks, WEEKS_A_YEAR);
            case "tm" -> months -> periods(months, 12);
            case "tq" -> quarters -> periods(quarters, 4);
            case "th" -> halves -> periods(halves, 2);
            default -> days -> IsoDates.dateTime(EPOCH, Math.floor(days) * IsoDates.DAY_SECONDS);
        };
    }

    /** The period's first day. */
    private static String periods(double count, int inYear) {
        if (Math.abs(count) > MOST_PERIODS) {
            return Labels.of(count);
        }
        long whole = (long) Math.floor(count);
        LocalDate year = EPOCH.plusYears(Math.floorDiv(whole, inYear));
        long rest = Math.floorMod(whole, inYear);
        return (inYear == WEEKS_A_YEAR ? year.plusWeeks(rest) : year.plusMonths(rest * 12 / inYear)).toString();
    }

    private static double withoutLeapSeconds(double seconds) {
        double left = seconds;
        for (int half : LEAP_HALF_YEARS) {
            left -= left > (double) ChronoUnit.DAYS.between(EPOCH, EPOCH.plusMonths(6L * half)) * IsoDates.DAY_SECONDS
                    ? 1
                    : 0;
        }
        return left;
    }
}
