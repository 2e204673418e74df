package dev.bindex.internal.input;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A file's header and the rows below it, whatever its format. */
interface Grid {
    /** How many rows are searched for the header, and how many below it are looked at before reading starts. */
    int SAMPLE_ROWS = 100;

    /** The file's name for messages, with its sheet. */
    String name();

    /** The column names as written; a cell of a row has the position of its name. */
    List<String> header();

    /** The first rows of data. They are still to come from {@link #next}. */
    List<Row> sample();

    /** Whether the file's form hints that its author's locale writes decimal commas. */
    boolean suggestsDecimalComma();

    /** The next row that is not empty, valid until the next call; null at the end. */
    @Nullable
    Row next();
}
