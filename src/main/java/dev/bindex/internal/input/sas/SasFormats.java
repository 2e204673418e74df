package dev.bindex.internal.input.sas;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.IsoDates;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the name of a SAS format says about a column's numbers. */
final class SasFormats {
    private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);
    private static final Pattern DATE_TIME = Pattern.compile(
            "DATETIME|DATEAMPM|MDYAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|([BE]|IS)8601(D[NTXZ]|LX)|NLDATM\\w*|EURDFDT");
    private static final Pattern DATE =
            Pattern.compile("DATE|DAY|DOWNAME|JULDAY|JULIAN|MINGUO|NENGO|MONNAME|MONTH|MONYY"
                    + "|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|QTRR?|WEEK(DAT[EX]|DAY|[UVW])|WORDDAT[EX]|YEAR|YYMON"
                    + "|YYWEEK[UVW]|([BE]|IS)8601DA|NLDATE\\w*|EURDF(DD|DE|DN|DWN|MN|MY|WDX|WKX)|HE?B?DATE|PDJUL[GI]");
    private static final Pattern TIME =
            Pattern.compile("TIME|TIMEAMPM|TOD|HHMM|HOUR|MMSS|([BE]|IS)8601(T[MXZ]|LZ)|NLTIM\\w*");
    private static final Pattern PLAIN_NUMBER = Pattern.compile("|[DEFZ]|BEST[DX]?|(COMMA|DOLLAR|EURO|NUM)X?|PERCENTN?"
            + "|NEGPAREN|PVALUE|ODDSR|FRACT|FLOAT|ROMAN|WORD[FS]|YEN|BINARY|OCTAL|HEX|NL\\w+");

    private SasFormats() {}

    /** A format's name, without its width and decimals. */
    static String name(String format) {
        return format.strip().toUpperCase(Locale.ROOT).replaceFirst("\\d{0,5}(\\.\\d{0,5})?$", "");
    }

    static @Nullable DoubleFunction<String> dates(String name) {
        if (DATE_TIME.matcher(name).matches()) {
            return seconds -> IsoDates.dateTime(EPOCH, seconds);
        }
        if (DATE.matcher(name).matches()) {
            return days -> IsoDates.dateTime(EPOCH, Math.floor(days) * IsoDates.DAY_SECONDS);
        }
        return TIME.matcher(name).matches() ? IsoDates::time : null;
    }

    /** SAS keeps value labels in a catalogue, apart from the data set, so a coded column looks like a measurement. */
    static void noteOwnFormats(List<SasColumn> columns, BitSet cells, List<String> notes) {
        cells.stream()
                .mapToObj(columns::get)
                .filter(column -> column.numeric()
                        && dates(column.format()) == null
                        && !PLAIN_NUMBER.matcher(column.format()).matches())
                .forEach(column -> notes.add("Column " + Labels.quote(column.name()) + " has the SAS format "
                        + Labels.quote(column.format()) + ", whose labels are not in the file, so its numbers were"
                        + " read. A covariate whose numbers are codes belongs under --categorical."));
    }
}
