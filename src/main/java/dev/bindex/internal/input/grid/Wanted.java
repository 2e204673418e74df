package dev.bindex.internal.input.grid;

import dev.bindex.internal.encoding.Names;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The columns that a command is after. They also tell the header from title rows, and the data's sheet from others.
 *
 * @param required given a header's names, those that it must have
 * @param optional read when present
 * @param levels the labels that a fit has for a column, by its name
 */
public record Wanted(UnaryOperator<List<String>> required, List<String> optional, Map<String, List<String>> levels) {
    /** The share of the required columns that a row names. */
    public double share(GridRow row) {
        return share(row.texts());
    }

    public double share(List<String> cells) {
        Names names = new Names(cells, "");
        List<String> needed = required.apply(cells);
        return (double) needed.stream().filter(names::contains).count() / needed.size();
    }
}
