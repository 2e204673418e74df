package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.DataSetGrid;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A SAS data set (.sas7bdat), plain or compressed, from any byte order and word size. */
public final class SasGrid extends DataSetGrid {
    private static final String FORMAT = "a SAS data set";
    /** The byte of a NaN that tells one missing value from another starts at this bit. */
    private static final int TAG_SHIFT = 40;

    private static final String NUMBERED_TAGS = "_.ABCDEFGHIJKLMNOPQRSTUVWXYZ";

    private final SasRows rows;
    private final List<SasColumn> columns;
    private final TextFields text;
    private final boolean bigEndian;
    private final List<String> notes;

    private SasGrid(BinaryInput in, SasRows rows, List<SasColumn> columns, TextFields text, List<String> notes) {
        super(in.file(), columns.stream().map(SasColumn::variable).toList(), notes);
        this.rows = rows;
        this.columns = columns;
        this.text = text;
        this.notes = notes;
        bigEndian = in.order() == ByteOrder.BIG_ENDIAN;
    }

    public static Grid open(ByteSource source, @Nullable Charset charset, List<String> notes) throws IOException {
        BinaryInput in = new BinaryInput(source.content(), source.file(), FORMAT);
        SasRows rows = new SasRows(in);
        if (rows.description().lacksText()) {
            try (InputStream again = source.again()) {
                rows.description().addText(amendments(in.over(again)));
            }
        }
        TextFields text = new TextFields(source.file(), charset, rows.charset(), notes);
        return new SasGrid(in, rows, rows.description().columns(text), text, notes);
    }

    private static SasDescription amendments(BinaryInput in) throws IOException {
        SasPages pages = new SasPages(in);
        SasDescription amendments = new SasDescription(in, pages);
        while (pages.next()) {
            for (int i = 0; pages.isAmendments() && i < pages.subheaderCount(); i++) {
                amendments.readText(pages.subheader(i));
            }
        }
        return amendments;
    }

    @Override
    public void select(BitSet cells) throws IOException {
        super.select(cells);
        SasFormats.noteOwnFormats(columns, cells, notes);
    }

    @Override
    protected boolean advance() throws IOException {
        return rows.next();
    }

    @Override
    protected void decode(int cell) {
        SasColumn column = columns.get(cell);
        int start = rows.offset() + column.offset();
        if (!column.numeric()) {
            text(text.cell(rows.bytes(), start, column.width(), line()));
            return;
        }
        // A short number keeps the leading bytes of its double.
        long bits = 0;
        for (int i = 0; i < column.width(); i++) {
            bits = bits << Byte.SIZE
                    | Byte.toUnsignedLong(rows.bytes()[start + (bigEndian ? i : column.width() - 1 - i)]);
        }
        bits <<= Byte.SIZE * (Double.BYTES - column.width());
        double value = Double.longBitsToDouble(bits);
        char tag = Double.isNaN(value) ? tag(bits) : '.';
        if (tag == '.') {
            number(value);
        } else {
            markedMissing("." + tag);
        }
    }

    /** Some systems store the tag's character, and others its number. */
    private static char tag(long bits) {
        int code = (int) (~bits >> TAG_SHIFT) & 0xFF;
        return code < NUMBERED_TAGS.length()
                ? NUMBERED_TAGS.charAt(code)
                : NUMBERED_TAGS.indexOf(code) >= 0 ? (char) code : '.';
    }
}
