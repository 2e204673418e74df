package dev.bindex.internal.encoding;

import dev.bindex.internal.message.Setting;
import java.text.ParsePosition;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** Compares a column's cells with a bound, as numbers, as dates or by the codes of their value labels. Text has no order. */
final class CellOrder {
    /** The forms that cannot be misread: the year first, or the month by its name. A time of day may follow. */
    private static final List<DateTimeFormatter> DATES = Stream.of("uuuu-M-d", "uuuu/M/d", "d[ ][-]MMM[ ][-]uuuu")
            .map(date -> new DateTimeFormatterBuilder()
                    .parseCaseInsensitive()
                    .appendPattern(date + "[['T'][ ][:]H:mm[:ss]]")
                    .appendFraction(ChronoField.NANO_OF_SECOND, 0, 9, true)
                    .parseDefaulting(ChronoField.HOUR_OF_DAY, 0)
                    .parseDefaulting(ChronoField.MINUTE_OF_HOUR, 0)
                    .parseDefaulting(ChronoField.SECOND_OF_MINUTE, 0)
                    .toFormatter(Locale.ENGLISH)
                    .withResolverStyle(ResolverStyle.STRICT))
            .toList();

    private CellOrder() {}

    /** For a row that is not missing, a negative number, 0 or a positive one, as it is below, at or above the bound. */
    static IntUnaryOperator against(Column column, String bound) {
        Optional<LocalDateTime> moment = moment(bound);
        if (moment.isPresent()) {
            return dates(column, moment.get(), !bound.contains(":"));
        }
        if (column.firstLabelRow() >= 0 && !column.codebook().isEmpty()) {
            return codes(column, bound);
        }
        double number = Labels.number(bound);
        if (Double.isNaN(number)) {
            throw column.error(Setting.WHERE + " cannot put it in order against " + Labels.quote(bound)
                    + ", which is neither a number nor a date written as 2021-03-01. For labels, use = or !=.");
        }
        int row = column.firstLabelRow();
        if (row >= 0) {
            throw column.error(
                    row,
                    Labels.quote(column.text(row)) + " is not a number, so " + Setting.WHERE
                            + " cannot compare it with "
                            + bound + ". "
                            + (moment(column.text(row)).isPresent()
                                    ? "Compare it with a date, written as 2021-03-01."
                                    : "Correct it, name it with " + Setting.MISSING
                                            + ", or choose labels with = or !=."));
        }
        return each -> Double.compare(column.number(each), number);
    }

    /** A bound with no time of day stands for that whole day. */
    private static IntUnaryOperator dates(Column column, LocalDateTime bound, boolean wholeDay) {
        return row -> {
            LocalDateTime cell = moment(column.text(row))
                    .orElseThrow(() -> column.error(
                            row,
                            Labels.quote(column.text(row)) + " is not a date written as 2021-03-01, so " + Setting.WHERE
                                    + " cannot compare it with one."));
            return (wholeDay ? cell.toLocalDate().atStartOfDay() : cell).compareTo(bound);
        };
    }

    private static IntUnaryOperator codes(Column column, String bound) {
        Codebook codebook = column.codebook();
        // Among labels such as "0", "1" and "2-3", a number that is no label could be meant as a count or as a code.
        double place =
                codebook.spellsOtherNumbers() && codebook.code(bound).isEmpty() ? Double.NaN : codebook.place(bound);
        return row -> {
            double cell = codebook.place(column.text(row));
            if (Double.isNaN(place) || Double.isNaN(cell)) {
                throw column.error(Setting.WHERE + " orders value labels by their codes, and finds no number behind "
                        + Labels.quote(Double.isNaN(place) ? bound : column.text(row))
                        + ". Compare with a label that has one, or choose labels with = or !=.");
            }
            return Double.compare(cell, place);
        };
    }

    private static Optional<LocalDateTime> moment(String text) {
        try {
            return DATES.stream()
                    .filter(form -> form.parseUnresolved(text, new ParsePosition(0)) != null)
                    .findFirst()
                    .map(form -> LocalDateTime.parse(text, form));
        } catch (DateTimeParseException noSuchDate) {
            return Optional.empty();
        }
    }
}
