package dev.bindex.internal.input.grid;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A file's header and the rows below it, whatever its format. */
public interface Grid {
    /** How many rows are searched for the header, and how many below it are looked at before reading starts. */
    int SAMPLE_ROWS = 100;

    /** The file's name for messages, with its sheet. */
    String name();

    /** The column names as written; a cell of a row has the position of its name. */
    List<String> header();

    /** The first rows of data. They are still to come from {@link #next}. */
    List<GridRow> sample();

    /** Whether the file's form hints that its author's locale writes decimal commas. */
    boolean suggestsDecimalComma();

    /** The next row that is not empty, valid until the next call; null at the end. */
    @Nullable
    GridRow next();

    /** Says which cells are in use, once, before the first row is read. A format may leave the others blank. */
    default void select(BitSet cells) throws IOException {}

    /** Asks for more cells, as far as they come cheaply. A fault in one is neither refused nor noted. */
    default void watch(BitSet cells) {}

    /** What the file calls a column, beside its name; empty if it says nothing. */
    default String variableLabel(int cell) {
        return "";
    }

    /** The labels that the file gives to the numbers of a selected column. */
    default Map<Double, String> valueLabels(int cell) {
        return Map.of();
    }

    /** The same for a column of text, by code. Its cells come with their labels in place of the codes. */
    default Map<String, String> textLabels(int cell) {
        return Map.of();
    }
}
