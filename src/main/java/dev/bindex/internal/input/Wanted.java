package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Names;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The columns that a command is after. They also tell the header from title rows, and the data's sheet from others.
 *
 * @param required given a header's names, those that it must have
 * @param optional read when present
 */
record Wanted(UnaryOperator<List<String>> required, List<String> optional) {
    /** The share of the required columns that a row names. */
    double share(Row row) {
        List<String> cells = row.texts();
        Names names = new Names(cells, "");
        List<String> needed = required.apply(cells);
        return (double) needed.stream().filter(names::contains).count() / needed.size();
    }
}
