package dev.bindex.internal.encoding;

import dev.bindex.model.BadInputException;
import dev.bindex.model.SourceRows;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Where a table's rows came from, so that a message can point at a cell. */
public final class CellOrigin {
    /** A table built in memory, whose rows count from 1. */
    public static final CellOrigin MEMORY = new CellOrigin("the table", null);

    private final String name;
    private final boolean inFile;
    private final int @Nullable [] numbers;

    public CellOrigin(String name, int @Nullable [] lines) {
        this(name, lines != null, lines);
    }

    private CellOrigin(String name, boolean inFile, int @Nullable [] numbers) {
        this.name = name;
        this.inFile = inFile;
        this.numbers = numbers;
    }

    /** The origin of a table made of these rows, which keep their old numbers. */
    public CellOrigin rows(int[] rows) {
        return new CellOrigin(
                name, inFile, Arrays.stream(rows).map(this::number).toArray());
    }

    private int number(int row) {
        return numbers == null ? row + 1 : numbers[row];
    }

    public String name() {
        return name;
    }

    /** Where some of the table's rows stood. */
    public SourceRows sourceOf(int[] rows) {
        int[] picked = Arrays.stream(rows).map(this::number).toArray();
        return inFile ? SourceRows.ofLines(picked) : SourceRows.ofRows(picked);
    }

    /** An error about one cell. */
    public BadInputException error(int row, String column, String problem) {
        return !inFile
                ? new BadInputException("Row " + number(row) + ", column " + Labels.quote(column) + ": " + problem)
                : cellError(name, number(row), column, problem);
    }

    /** An error about one cell of a file. */
    public static BadInputException cellError(String file, long line, String column, String problem) {
        return new BadInputException(file + ", line " + line + ", column " + Labels.quote(column) + ": " + problem);
    }

    /** An error about a whole column. */
    public BadInputException error(String column, String problem) {
        return new BadInputException((inFile ? name + ", column " : "Column ") + Labels.quote(column) + ": " + problem);
    }
}
