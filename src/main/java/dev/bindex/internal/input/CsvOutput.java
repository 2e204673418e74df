package dev.bindex.internal.input;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import dev.bindex.internal.encoding.Labels;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** UTF-8 CSV in which a spreadsheet takes no text for a formula. Buffered; it never closes its stream. */
public final class CsvOutput implements Flushable {
    private static final String FORMULA_STARTS = "=+-@";

    private final CsvWriter writer;
    private final List<@Nullable String> cells = new ArrayList<>();

    public CsvOutput(OutputStream out) {
        writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .bufferSize(1 << 16)
                .build(out);
    }

    /** Adds text; null is a blank. What would start a formula gets an apostrophe, unless it is a number like -1. */
    public CsvOutput text(@Nullable String text) {
        String trimmed = text == null ? "" : Labels.trim(text);
        boolean formula = !trimmed.isEmpty()
                && FORMULA_STARTS.indexOf(trimmed.charAt(0)) >= 0
                && !Double.isFinite(Labels.number(trimmed));
        cells.add(formula ? "'" + text : text);
        return this;
    }

    /** Adds the shortest text that reads back as the same number; NaN is a blank. */
    public CsvOutput number(double number) {
        cells.add(Double.isNaN(number) ? null : Labels.of(number));
        return this;
    }

    public CsvOutput number(long number) {
        cells.add(Long.toString(number));
        return this;
    }

    public void endRow() throws IOException {
        try {
            writer.writeRecord(cells);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
        cells.clear();
    }

    /** Writes a whole row of text, such as the header. */
    public void row(String... texts) throws IOException {
        for (String text : texts) {
            text(text);
        }
        endRow();
    }

    @Override
    public void flush() throws IOException {
        writer.flush();
    }
}
