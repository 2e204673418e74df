package dev.bindex.internal.input.xlsx;

import dev.bindex.internal.input.grid.IsoDates;
import java.io.IOException;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Which cell styles show a number as a date or time, and the date that such a number stands for. */
final class DateStyles {
    /** The parts of a number format that are shown as they are: quoted text, escapes, colours and locales. */
    private static final Pattern LITERAL = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?![hH]+]|[mM]+]|[sS]+])[^]]*+]");

    private static final Pattern DATE_CODE = Pattern.compile("(?i)[ymdhs]");
    private static final int LONGEST_FORMAT = 1_000;
    private static final double LAST_DAY = 2_958_465;
    /** The 1900 system counts a 29 February that never was as day 60. */
    private static final double FALSE_LEAP_DAY = 60;

    private final BitSet dates = new BitSet();
    private final boolean from1904;

    DateStyles(@Nullable XmlCursor styles, boolean from1904) throws IOException {
        this.from1904 = from1904;
        Map<Integer, Boolean> custom = new HashMap<>();
        while (styles != null && styles.nextWithin(0)) {
            boolean formats = styles.is("numFmts");
            if (formats || styles.is("cellXfs")) {
                for (int list = styles.depth(), style = 0; styles.nextWithin(list); ) {
                    if (styles.is("numFmt")) {
                        custom.put(formatId(styles), isDateFormat(styles.attribute("formatCode")));
                    } else if (styles.is("xf")) {
                        int id = formatId(styles);
                        dates.set(style++, custom.getOrDefault(id, isBuiltInDate(id)));
                    }
                }
            }
        }
    }

    /** The number as an ISO date or time if the style shows it so, or else null. */
    @Nullable
    String date(int style, double days) {
        if (!dates.get(style) || !(days >= 0 && days < LAST_DAY)) {
            return null;
        }
        double seconds = days * IsoDates.DAY_SECONDS;
        if (days < 1) {
            return IsoDates.time(seconds);
        }
        return IsoDates.dateTime(
                from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < FALSE_LEAP_DAY ? 31 : 30), seconds);
    }

    private static int formatId(XmlCursor xml) {
        String id = xml.attribute("numFmtId").strip();
        return id.isEmpty() ? 0 : Integer.parseInt(id);
    }

    private static boolean isDateFormat(String code) {
        return code.length() <= LONGEST_FORMAT
                && DATE_CODE.matcher(LITERAL.matcher(code).replaceAll("")).find();
    }

    /** The formats of ECMA-376, 18.8.30, with the East Asian and Thai ones. */
    private static boolean isBuiltInDate(int id) {
        return (id >= 14 && id <= 22)
                || (id >= 27 && id <= 36)
                || (id >= 45 && id <= 47)
                || (id >= 50 && id <= 58)
                || (id >= 71 && id <= 81);
    }
}
