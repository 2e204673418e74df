package dev.bindex.internal.input;

import dev.bindex.internal.encoding.CellOrigin;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.NumberScanner.Shape;
import dev.bindex.internal.input.ReadOptions.DecimalMark;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.model.BadInputException;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The shapes of number seen in a column, or in a whole file, from which 1,234 and 1.234 are settled. */
final class MarkEvidence {
    private record Sighting(long line, String text) {}

    private final Map<Shape, Sighting> first = new EnumMap<>(Shape.class);

    /** Returns whether the shape is new. */
    boolean add(Shape shape, GridRow row, int cell) {
        if (first.containsKey(shape)) {
            return false;
        }
        first.put(shape, new Sighting(row.line(), Labels.trim(row.text(cell))));
        return true;
    }

    /** Requires the column to keep to one decimal mark, and to the user's if one was given. */
    void requireOneMark(String file, String column, @Nullable DecimalMark given) {
        Sighting point = point();
        Sighting comma = comma();
        Sighting against = given == null ? null : given == DecimalMark.POINT ? comma : point;
        if (against != null) {
            throw error(file, column, against, "does not agree with --decimal. Correct the cell, or the option.");
        }
        if (point != null && comma != null) {
            Sighting earlier = point.line() < comma.line() ? point : comma;
            throw error(
                    file,
                    column,
                    point.line() < comma.line() ? comma : point,
                    "and " + Labels.quote(earlier.text()) + " on line " + earlier.line()
                            + " use different decimal marks. Use one throughout the column.");
        }
    }

    /**
     * Whether this column's cells of a doubtful shape are thousands. That takes the user's word, or a cell of the same
     * column such as 1,234.5, because a mistyped mark would otherwise become a value 1,000 times too large.
     */
    boolean meansThousands(Shape doubtful, MarkEvidence whole, Grid grid, String column, @Nullable DecimalMark given) {
        Sighting sighting = first.get(doubtful);
        boolean isComma = doubtful == Shape.DOUBTFUL_COMMA;
        if (sighting == null || given != null) {
            return given == (isComma ? DecimalMark.POINT : DecimalMark.COMMA);
        }
        if (first.containsKey(isComma ? Shape.POINT_GROUPED : Shape.COMMA_GROUPED)) {
            return true;
        }
        MarkEvidence judge = point() != null || comma() != null ? this : whole;
        boolean decimal = isComma
                ? judge.comma() != null && judge.point() == null
                : judge.point() != null || (judge.comma() == null && !grid.suggestsDecimalComma());
        if (!decimal) {
            String text = sighting.text();
            throw error(
                    grid.name(),
                    column,
                    sighting,
                    "is ambiguous. Give --decimal " + (isComma ? "comma" : "point")
                            + " if it means " + text.replace(',', '.') + ", or --decimal "
                            + (isComma ? "point" : "comma")
                            + " if it means " + text.replaceAll("[.,]", "") + ".");
        }
        return false;
    }

    private @Nullable Sighting point() {
        return first.containsKey(Shape.POINT) ? first.get(Shape.POINT) : first.get(Shape.POINT_GROUPED);
    }

    private @Nullable Sighting comma() {
        return first.containsKey(Shape.COMMA) ? first.get(Shape.COMMA) : first.get(Shape.COMMA_GROUPED);
    }

    private static BadInputException error(String file, String column, Sighting sighting, String problem) {
        return CellOrigin.cellError(file, sighting.line(), column, Labels.quote(sighting.text()) + " " + problem);
    }
}
