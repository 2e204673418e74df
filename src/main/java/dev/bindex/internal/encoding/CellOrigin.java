package dev.bindex.internal.encoding;

import dev.bindex.model.BadInputException;
import dev.bindex.model.SourceRows;
import org.jspecify.annotations.Nullable;

/** Where a table's rows came from, so that a message can point at a cell. */
public final class CellOrigin {
    /** A table built in memory, whose rows count from 1. */
    public static final CellOrigin MEMORY = new CellOrigin("the table", null);

    private final String name;
    private final int @Nullable [] lines;

    public CellOrigin(String name, int @Nullable [] lines) {
        this.name = name;
        this.lines = lines;
    }

    public String name() {
        return name;
    }

    /** Where some of the table's rows stood. */
    public SourceRows sourceOf(int[] rows) {
        int[] numbers = new int[rows.length];
        for (int i = 0; i < rows.length; i++) {
            numbers[i] = lines == null ? rows[i] + 1 : lines[rows[i]];
        }
        return lines == null ? SourceRows.ofRows(numbers) : SourceRows.ofLines(numbers);
    }

    /** An error about one cell. */
    public BadInputException error(int row, String column, String problem) {
        return lines == null
                ? new BadInputException("Row " + (row + 1) + ", column " + Labels.quote(column) + ": " + problem)
                : cellError(name, lines[row], column, problem);
    }

    /** An error about one cell of a file. */
    public static BadInputException cellError(String file, long line, String column, String problem) {
        return new BadInputException(file + ", line " + line + ", column " + Labels.quote(column) + ": " + problem);
    }

    /** An error about a whole column. */
    public BadInputException error(String column, String problem) {
        return new BadInputException(
                (lines == null ? "Column " : name + ", column ") + Labels.quote(column) + ": " + problem);
    }
}
