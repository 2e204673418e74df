package dev.bindex.internal.input.delimited;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.grid.GridRow;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The records of delimited text, parsed by FastCSV into one reused {@link GridRow}. */
final class Records extends CsvCallbackHandler<GridRow> {
    /**
     * Put on a line of its own after the text. The parser accepts a quote that is never closed, which swallows the rest
     * of the file; such a cell then ends in this non-character.
     */
    private static final char END = 0xFFFF;

    private final String file;
    private final Dialect dialect;
    private final long linesBefore;
    private final GridRow row;
    private final Iterator<GridRow> parser;
    private boolean spannedLines;

    /** Parses {@code start} from {@code offset}, which is on line {@code firstLine}, and then {@code rest}. */
    Records(String file, Dialect dialect, String start, int offset, long firstLine, Reader rest) {
        this.file = file;
        this.dialect = dialect;
        this.linesBefore = firstLine - 1;
        this.row = new GridRow(file);
        this.parser = CsvReader.builder()
                .fieldSeparator(dialect.separator())
                .trimWhitespacesAroundQuotes(dialect.paddedQuotes())
                .skipEmptyLines(false)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .maxBufferSize(4 * FileLimits.CELL_CHARACTERS)
                .build(this, new Joined(start, offset, rest))
                .iterator();
    }

    /** The next record, which may be empty, or null at the end. */
    @Nullable
    GridRow next() {
        try {
            if (!parser.hasNext()) {
                return null;
            }
            parser.next();
        } catch (CsvParseException e) {
            throw explain(e);
        }
        int end = row.start(row.size());
        if (end == 0 || row.chars()[end - 1] != END) {
            return row;
        }
        if (end > 1) {
            throw new BadInputException(
                    file + ", line " + row.line() + ": a quote is opened and never closed. Close or remove it.");
        }
        return null;
    }

    /** Whether a quoted cell of the current record holds a line break. */
    boolean spannedLines() {
        return spannedLines;
    }

    private RuntimeException explain(CsvParseException e) {
        Throwable cause = e;
        while (cause.getCause() != null && !(cause instanceof BadInputException)) {
            cause = cause.getCause();
        }
        if (cause instanceof BadInputException bad) {
            return bad;
        }
        if (String.valueOf(cause.getMessage()).contains("buffer size")) {
            return row.cellTooLong();
        }
        return new BadInputException(
                file + ", line " + row.line() + ", cell " + (row.size() + 1)
                        + ": text follows a closing quote. Close any quote left open, and write a quote inside a quoted cell twice.",
                e);
    }

    @Override
    protected void beginRecord(long line) {
        row.begin(linesBefore + line);
        spannedLines = false;
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
        for (int i = offset; quoted && i < offset + length; i++) {
            spannedLines |= buffer[i] == '\n' || buffer[i] == '\r';
        }
        if (quoted || length > 0 || !dialect.runs()) {
            row.add(buffer, offset, length, quoted);
        }
    }

    @Override
    protected RecordType getRecordType() {
        return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return row.size();
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {
        throw new IllegalStateException("Comments are switched off.");
    }

    @Override
    protected void setEmpty() {
        // The row has no cells already.
    }

    @Override
    protected GridRow buildRecord() {
        return row;
    }

    /** The text already read, the text still to come, and the end mark. */
    private static final class Joined extends Reader {
        private String text;
        private int position;
        private @Nullable Reader rest;

        Joined(String start, int offset, Reader rest) {
            this.text = start;
            this.position = offset;
            this.rest = rest;
        }

        @Override
        public int read(char[] buffer, int offset, int length) throws IOException {
            if (position == text.length() && rest != null) {
                int read = rest.read(buffer, offset, length);
                if (read >= 0) {
                    return read;
                }
                rest = null;
                text = "\n" + END;
                position = 0;
            }
            int count = Math.min(length, text.length() - position);
            text.getChars(position, position + count, buffer, offset);
            position += count;
            return count == 0 && length > 0 ? -1 : count;
        }

        @Override
        public void close() {
            // The caller owns the rest.
        }
    }
}
