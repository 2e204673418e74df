package dev.bindex.internal.input.stata;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.DataSetGrid;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.stata.StataHeader.Field;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A Stata data set (.dta). Its value labels come after its rows, so a first pass looks ahead for them. */
public final class StataGrid extends DataSetGrid {
    private final ByteSource source;
    private final BinaryInput in;
    private final StataHeader header;
    private final ByteBuffer record;
    private final List<String> notes;
    private @Nullable StataTrailer trailer;

    private StataGrid(ByteSource source, BinaryInput in, StataHeader header, List<String> notes) {
        super(source.file(), header.variables(), notes);
        this.source = source;
        this.in = in;
        this.header = header;
        this.notes = notes;
        record = ByteBuffer.allocate(header.recordLength()).order(in.order());
    }

    public static Grid open(ByteSource source, @Nullable Charset charset, List<String> notes) throws IOException {
        source.keepForSecondPass();
        BinaryInput in = new BinaryInput(source.content(), source.file(), "a Stata data set");
        return new StataGrid(source, in, new StataHeader(in, charset, notes), notes);
    }

    @Override
    public void select(BitSet cells) throws IOException {
        super.select(cells);
        try (InputStream again = source.again()) {
            BinaryInput ahead = in.over(again);
            ahead.skip(in.position());
            trailer = new StataTrailer(
                    header, ahead, cells.stream().mapToObj(header.fields()::get).toList());
        }
        cells.stream()
                .filter(cell -> !header.fields().get(cell).labelSet().isEmpty()
                        && trailer().valueLabels(header.fields().get(cell)) == null)
                .forEach(cell -> notes.add(
                        "Column " + Labels.quote(header.variables().get(cell).name())
                                + " names value labels that are not in the file, so its numbers were read. A covariate whose"
                                + " numbers are codes belongs under --categorical."));
    }

    /** Long strings lie after the rows, and only those in use were fetched. */
    @Override
    public void watch(BitSet cells) {
        BitSet inRecord = new BitSet();
        cells.stream()
                .filter(cell -> header.fields().get(cell).type() != StataType.STRL)
                .forEach(inRecord::set);
        super.watch(inRecord);
    }

    @Override
    public Map<Double, String> valueLabels(int cell) {
        return Objects.requireNonNullElse(trailer().valueLabels(header.fields().get(cell)), Map.of());
    }

    @Override
    protected boolean advance() throws IOException {
        if (line() == header.rows()) {
            return false;
        }
        in.read(record.array(), 0, record.capacity());
        return true;
    }

    @Override
    protected void decode(int cell) {
        Field field = header.fields().get(cell);
        StataType type = field.type();
        if (type == StataType.STR) {
            text(header.text().cell(record.array(), field.offset(), field.width(), line()));
        } else if (type == StataType.STRL) {
            text(trailer().longString(record, field));
        } else {
            long bits = type.bits(record, field.offset());
            char letter = type.missingLetter(bits);
            if (!header.hasLetteredMissing()) {
                number(type.valueWithoutLetters(bits));
            } else if (letter == 0) {
                number(type.value(bits));
            } else {
                markedMissing("." + letter);
            }
        }
    }

    private StataTrailer trailer() {
        return Objects.requireNonNull(trailer, "No cells were selected.");
    }
}
