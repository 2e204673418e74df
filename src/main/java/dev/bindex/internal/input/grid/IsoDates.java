package dev.bindex.internal.input.grid;

import dev.bindex.internal.encoding.Labels;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;

/** Writes the dates and times that a file stores as numbers, so that they are not taken for measurements. */
public final class IsoDates {
    public static final int DAY_SECONDS = 86_400;

    /** Over 30,000 years. A value past it is no date, whatever its format says. */
    private static final double MOST_SECONDS = 1e12;

    private IsoDates() {}

    /** As in 2021-03-01, or 2021-03-01T14:30 if it is not midnight. */
    public static String dateTime(LocalDate epoch, double seconds) {
        if (!(Math.abs(seconds) < MOST_SECONDS)) {
            return Labels.of(seconds);
        }
        LocalDateTime moment = epoch.atStartOfDay().plus(Duration.ofMillis(Math.round(1000 * seconds)));
        return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? moment.toLocalDate().toString()
                : moment.toString();
    }

    /** A time of day or a duration, to the second, as in 14:30:00. */
    public static String time(double seconds) {
        long whole = Math.round(Math.abs(seconds));
        return String.format(
                Locale.ROOT, "%s%02d:%02d:%02d", seconds < 0 ? "-" : "", whole / 3600, whole / 60 % 60, whole % 60);
    }
}
