package dev.bindex.internal.input.dataset;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** A data set, whose columns are declared and whose rows are records of fixed form. Only the cells in use are decoded. */
public abstract class DataSetGrid implements Grid {
    private static final int MOST_CODES_LISTED = 8;

    private final String name;
    private final List<Variable> variables;
    private final List<String> notes;
    private final GridRow row;
    private final Map<Integer, MarkedValues> marked = new TreeMap<>();
    private BitSet selected = new BitSet();
    private final BitSet decoded = new BitSet();
    private long line;
    private boolean ended;

    protected DataSetGrid(String name, List<Variable> variables, List<String> notes) {
        this.name = name;
        this.variables = variables;
        this.notes = notes;
        row = new GridRow(name);
    }

    /** Moves to the next record, and returns false at the end. */
    protected abstract boolean advance() throws IOException;

    /** Passes on a cell of the current record, by one call of {@link #number}, {@link #text} or {@link #markedMissing}. */
    protected abstract void decode(int cell);

    /** The position of the current record, from 1. */
    protected final long line() {
        return line;
    }

    /** NaN is the format's ordinary missing value. */
    protected final void number(double value) {
        DoubleFunction<String> dates = variables.get(row.size()).dates();
        if (dates != null && Double.isFinite(value)) {
            row.add(dates.apply(value));
        } else {
            row.add(value);
        }
    }

    protected final void text(String text) {
        row.add(text);
    }

    /** A special or user-defined missing value, such as {@code .a} or 999. */
    protected final void markedMissing(String code) {
        if (selected.get(row.size())) {
            marked.computeIfAbsent(row.size(), cell -> new MarkedValues()).add(code);
        }
        row.addMissing();
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final List<String> header() {
        return variables.stream().map(Variable::name).toList();
    }

    @Override
    public final String variableLabel(int cell) {
        return variables.get(cell).label();
    }

    @Override
    public final List<GridRow> sample() {
        return List.of();
    }

    @Override
    public final boolean suggestsDecimalComma() {
        return false;
    }

    @Override
    public void select(BitSet cells) throws IOException {
        selected = cells;
        decoded.or(cells);
    }

    @Override
    public void watch(BitSet cells) {
        decoded.or(cells);
    }

    @Override
    public final @Nullable GridRow next() {
        try {
            if (ended || !advance()) {
                end();
                return null;
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        row.begin(++line);
        for (int cell = decoded.nextSetBit(0); cell >= 0; cell = decoded.nextSetBit(cell + 1)) {
            while (row.size() < cell) {
                row.addBlank();
            }
            try {
                decode(cell);
            } catch (BadInputException fault) {
                if (selected.get(cell)) {
                    throw fault;
                }
            }
        }
        return row;
    }

    private void end() {
        ended = true;
        marked.forEach((cell, values) -> notes.add("Column "
                + Labels.quote(variables.get(cell).name()) + ": took "
                + Labels.count(values.count, "value") + " as missing, as the file marks them ("
                + Labels.list(values.codes, MOST_CODES_LISTED).replaceFirst(" and 1 more$", " and others") + ")."));
        marked.clear();
    }

    private static final class MarkedValues {
        final Set<String> codes = new TreeSet<>();
        long count;

        void add(String code) {
            count++;
            if (codes.size() <= MOST_CODES_LISTED) {
                codes.add(code);
            }
        }
    }
}
