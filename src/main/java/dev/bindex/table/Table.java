package dev.bindex.table;

import dev.bindex.internal.encoding.CellOrigin;
import dev.bindex.internal.encoding.Column;
import dev.bindex.internal.encoding.ColumnUse;
import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.model.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of equal length, which may have missing values. Immutable and thread-safe.
 *
 * <p>Names, and labels within a column, that differ only in letter case or outer spaces are the same.
 */
public final class Table {
    private final List<Column> columns;
    private final CellOrigin origin;
    private final Names lookup;
    private final Map<String, String> labels;

    private Table(List<Column> columns, CellOrigin origin, Map<String, String> labels) {
        this.labels = Map.copyOf(labels);
        this.columns = List.copyOf(columns);
        this.origin = origin;
        this.lookup = new Names(names(), origin.name());
    }

    /** {@return an empty builder} */
    public static Builder builder() {
        return new Builder();
    }

    /** {@return the number of rows} */
    public int size() {
        return columns.get(0).size();
    }

    /** {@return the names of the columns, in order} */
    public List<String> names() {
        return columns.stream().map(Column::name).toList();
    }

    /**
     * {@return whether every cell of a column is a number or missing}
     *
     * @param name the column
     */
    public boolean isNumeric(String name) {
        return stored(name).labelCount() == 0;
    }

    /**
     * {@return a copy of a column's numbers, with NaN for every other cell}
     *
     * @param name the column
     */
    public double[] numbers(String name) {
        return IntStream.range(0, size()).mapToDouble(stored(name)::number).toArray();
    }

    /**
     * {@return a column's cells as text, with null for missing} Each label and each number has one spelling.
     *
     * @param name the column
     */
    public @Nullable String[] text(String name) {
        Column column = stored(name);
        @Nullable String[] cells = new String[size()];
        for (int row = 0; row < cells.length; row++) {
            cells[row] = column.isMissing(row) ? null : column.text(row);
        }
        return cells;
    }

    private Column stored(String name) {
        return columns.get(lookup.require(name));
    }

    Names lookup() {
        return lookup;
    }

    CellOrigin origin() {
        return origin;
    }

    String description() {
        return origin.name();
    }

    /** The column that the user calls {@code name}, with notes on whatever was matched loosely. */
    Column column(String name, ColumnUse use, List<String> notes) {
        Column stored = stored(name);
        if (!stored.name().equals(name)) {
            notes.add("Took column " + Labels.quote(stored.name()) + " for " + Labels.quote(name)
                    + ": the names differ only in letter case or spaces.");
        }
        return use.read(unread(name), notes);
    }

    /** The column before any of the user's settings apply to it. */
    Column unread(String name) {
        return stored(name).as(name, origin);
    }

    /** What the table's source calls a column; empty if it says nothing. */
    String label(String name) {
        return labels.getOrDefault(Labels.key(name), "");
    }

    /** These rows of the table. */
    Table rows(int[] rows) {
        return new Table(columns.stream().map(column -> column.rows(rows)).toList(), origin.rows(rows), labels);
    }

    /** These rows of the table, but with some columns' values from other rows. */
    Table rows(int[] rows, List<String> taken, int[] from) {
        return new Table(
                columns.stream()
                        .map(column -> column.rows(TrialColumns.lists(taken, column.name()) ? from : rows))
                        .toList(),
                origin.rows(rows),
                labels);
    }

    /** Collects columns, copying each. Not thread-safe. */
    public static final class Builder {
        private final List<Column> columns = new ArrayList<>();
        private final Map<String, String> labels = new HashMap<>();
        private CellOrigin origin = CellOrigin.MEMORY;
        private int lineCount = -1;

        private Builder() {}

        /**
         * Adds a column of numbers.
         *
         * @param name its name
         * @param values its values, with NaN for missing
         * @return this builder
         */
        public Builder numbers(String name, double[] values) {
            return coded(name, values, Map.of());
        }

        /**
         * Adds a column of numbers that have value labels, as in Stata and SPSS. A model takes its labels, unless most
         * of its values have none or it is listed under {@link Columns#numeric}. The table's own methods give its numbers.
         *
         * @param name its name
         * @param values its values, with NaN for missing
         * @param valueLabels the labels of some or all of the values
         * @return this builder
         */
        public Builder coded(String name, double[] values, Map<Double, String> valueLabels) {
            columns.add(Column.ofNumbers(Objects.requireNonNull(name, "name"), values, valueLabels));
            return this;
        }

        /**
         * Gives a column a variable label, by which the report calls it unless {@link Columns#label} gives another.
         *
         * @param name the column
         * @param text its label
         * @return this builder
         */
        public Builder label(String name, String text) {
            labels.put(Labels.key(name), Labels.trim(text));
            return this;
        }

        /**
         * Adds a column of text, read as a file's cells are. A cell that spells a number with a decimal point is that
         * number. Null, a blank, {@code NA}, {@code N/A}, {@code NaN}, {@code NULL}, {@code #N/A}, {@code .} and
         * {@code .a} to {@code .z} are missing.
         *
         * @param name its name
         * @param values its cells
         * @return this builder
         */
        public Builder text(String name, @Nullable String[] values) {
            return text(name, values, Map.of());
        }

        /**
         * Adds a column of text that has value labels, as in SPSS. Wherever a setting names a label, its code serves too.
         *
         * @param name its name
         * @param values its cells, with each label in place of its code
         * @param valueLabels the labels of some or all of the codes
         * @return this builder
         */
        public Builder text(String name, @Nullable String[] values, Map<String, String> valueLabels) {
            columns.add(Column.ofText(Objects.requireNonNull(name, "name"), values, valueLabels));
            return this;
        }

        /**
         * Adds a column of text in which only null and a blank are missing, so that {@code NA} is a label.
         *
         * @param name its name
         * @param values its cells
         * @return this builder
         */
        public Builder labels(String name, @Nullable String[] values) {
            columns.add(Column.ofLabels(Objects.requireNonNull(name, "name"), values));
            return this;
        }

        /**
         * Says which file the rows came from, so that messages name its lines and not the table's rows.
         *
         * @param file what to call the file
         * @param lines each row's line in it
         * @return this builder
         */
        public Builder source(String file, int[] lines) {
            origin = new CellOrigin(Objects.requireNonNull(file, "file"), lines.clone());
            lineCount = lines.length;
            return this;
        }

        /** {@return the table, once it has at least one column and all are of one length} */
        public Table build() {
            if (columns.isEmpty()) {
                throw new BadInputException("A table needs at least one column.");
            }
            Column first = columns.get(0);
            String expected =
                    ", but " + Labels.quote(first.name()) + " has " + Labels.count(first.size(), "value") + ".";
            for (Column column : columns) {
                if (column.size() != first.size()) {
                    throw column.error("it has " + Labels.count(column.size(), "value") + expected);
                }
            }
            if (lineCount >= 0 && lineCount != first.size()) {
                throw new BadInputException("The source has " + Labels.count(lineCount, "line") + expected);
            }
            return new Table(columns, origin, labels);
        }
    }
}
