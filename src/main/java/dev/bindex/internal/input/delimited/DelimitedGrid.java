package dev.bindex.internal.input.delimited;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Delimited text. Every row must have the header's width, since one cell too few or too many shifts the rest. */
public final class DelimitedGrid implements Grid {
    static final int SAMPLE_CHARACTERS = 1 << 20;

    private final String file;
    private final Layout layout;
    private final Records records;
    private final List<String> header = new ArrayList<>();
    private final List<String> notes;
    private final int fewestCells;
    private final int mostCells;
    private boolean notedSwallowedRows;

    public DelimitedGrid(
            ByteSource source,
            @Nullable Character separator,
            @Nullable Charset charset,
            Wanted wanted,
            List<String> notes)
            throws IOException {
        this.file = source.file();
        this.notes = notes;
        Reader text = new TextDecoder(source, charset, file, notes);
        CharBuffer buffer = CharBuffer.allocate(SAMPLE_CHARACTERS);
        boolean more = true;
        while (more && buffer.hasRemaining()) {
            more = text.read(buffer) >= 0;
        }
        String start = buffer.flip().toString();
        layout = Layout.find(file, start, separator, wanted);
        GridRow names = layout.header();
        if (layout.titleLines() > 0) {
            notes.add("Took line " + names.line() + " of " + file + " as the header, and skipped the text above it.");
        }
        if (layout.hasUnnamedRowNames()) {
            header.add("");
            notes.add("The rows of " + file
                    + " have one cell more than its header. Took the first as a row name, as R writes them.");
        }
        fewestCells = header.size() + names.filled();
        header.addAll(names.texts());
        mostCells = header.size() + (layout.hasTrailingSeparators() ? 1 : 0);
        records = new Records(file, layout.dialect(), start, layout.offset(), names.line(), text);
        records.next();
    }

    @Override
    public String name() {
        return file;
    }

    @Override
    public List<String> header() {
        return header;
    }

    @Override
    public List<GridRow> sample() {
        return layout.sample();
    }

    @Override
    public boolean suggestsDecimalComma() {
        return layout.dialect().separator() == ';';
    }

    @Override
    public @Nullable GridRow next() {
        for (GridRow row = records.next(); row != null; row = records.next()) {
            int filled = row.filled();
            // With a single column, "" is how a missing value is told from an empty line.
            if (filled == 0 && !(header.size() == 1 && row.isFirstQuoted())) {
                continue;
            }
            if (row.size() < fewestCells || row.size() > mostCells || filled > header.size()) {
                throw ragged(row);
            }
            noteSwallowedRows(row);
            return row;
        }
        return null;
    }

    private BadInputException ragged(GridRow row) {
        String remedy = row.size() > header.size()
                ? "Put quotes round any cell that holds the separator."
                : "Give it a cell for every column, with NA for a missing value, or remove the line if it is not data.";
        return new BadInputException(file + ", line " + row.line() + ": the row has " + Labels.count(row.size(), "cell")
                + ", but the header has " + header.size() + ". " + remedy);
    }

    /** Two stray quotes in one column make a single, well-formed cell of all the rows between them. */
    private void noteSwallowedRows(GridRow row) {
        if (notedSwallowedRows || !records.spannedLines()) {
            return;
        }
        for (String cell : row.texts()) {
            if (cell.lines().count() > 1
                    && cell.chars()
                                    .filter(c -> c == layout.dialect().separator())
                                    .count()
                            >= header.size() - 1) {
                notedSwallowedRows = true;
                notes.add(file + ", line " + row.line() + ": a quoted cell runs over several lines that look like rows."
                        + " If a quote is stray, those patients were not read.");
                return;
            }
        }
    }
}
