package dev.bindex.internal.input.sas;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.internal.encoding.Names;
import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.DataSetGrid;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.grid.ByteSource;
import dev.bindex.internal.input.grid.Grid;
import dev.bindex.internal.input.grid.Wanted;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One data set of a SAS transport file (.xpt), of version 5 or 8. */
public final class TransportGrid extends DataSetGrid {
    private static final int LIBRARY_CARDS = 3;
    private static final int FRACTION_BITS = 56;
    private static final int DOUBLE_BITS = 53;

    private final BinaryInput in;
    private final TextFields text;
    private final TransportMember member;
    private final TransportRecords records;
    private final @Nullable Wanted chosenBy;
    private final List<String> notes;
    private final byte[] record;

    private TransportGrid(
            BinaryInput in, TextFields text, TransportMember member, @Nullable Wanted chosenBy, List<String> notes) {
        super(in.file(), member.variables(), notes);
        this.in = in;
        this.text = text;
        this.member = member;
        this.chosenBy = chosenBy;
        this.notes = notes;
        records = new TransportRecords(in);
        record = new byte[member.recordLength()];
    }

    /** The data set of this name or number, or else the one with the wanted columns. */
    public static Grid open(
            ByteSource source, @Nullable String name, @Nullable Charset charset, Wanted wanted, List<String> notes)
            throws IOException {
        BinaryInput in = new BinaryInput(source.content(), source.file(), "a SAS transport file");
        TextFields text = new TextFields(source.file(), charset, null, notes);
        in.skip((long) LIBRARY_CARDS * TransportMember.CARD);
        List<String> passed = new ArrayList<>();
        TransportMember nearest = null;
        do {
            TransportMember member = TransportMember.read(in, text);
            if (name == null
                    ? share(wanted, member) == 1
                    : Labels.key(name).equals(Labels.key(member.name())) || Labels.number(name) == passed.size() + 1) {
                if (name == null && !passed.isEmpty()) {
                    notes.add(choice(member, in));
                }
                return new TransportGrid(in, text, member, name == null ? wanted : null, notes);
            }
            nearest = nearest == null || share(wanted, member) > share(wanted, nearest) ? member : nearest;
            passed.add(member.name());
            new TransportRecords(in).skip();
        } while (!in.atEnd());
        if (name != null) {
            throw new BadInputException("There is no data set " + Labels.quote(name) + " in " + source.file() + ". "
                    + Names.suggest(name, passed));
        }
        // Its rows have gone by, but it lacks a column, and that is reported before any row is asked for.
        return new TransportGrid(in, text, nearest, null, notes);
    }

    @Override
    public void select(BitSet cells) throws IOException {
        super.select(cells);
        SasFormats.noteOwnFormats(member.columns(), cells, notes);
    }

    @Override
    protected boolean advance() throws IOException {
        if (records.next(record)) {
            return true;
        }
        while (chosenBy != null && !in.atEnd()) {
            TransportMember other = TransportMember.read(in, text);
            if (share(chosenBy, other) == 1) {
                throw new BadInputException(name() + " has these columns in several data sets ("
                        + Labels.list(List.of(member.name(), other.name())) + "). Choose one with --sheet.");
            }
            if (!notes.contains(choice(member, in))) {
                notes.add(choice(member, in));
            }
            new TransportRecords(in).skip();
        }
        return false;
    }

    @Override
    protected void decode(int cell) {
        SasColumn column = member.columns().get(cell);
        if (!column.numeric()) {
            text(text.cell(record, column.offset(), column.width(), line()));
            return;
        }
        int first = Byte.toUnsignedInt(record[column.offset()]);
        long fraction = 0;
        for (int i = 1; i < Double.BYTES; i++) {
            fraction =
                    fraction << Byte.SIZE | (i < column.width() ? Byte.toUnsignedLong(record[column.offset() + i]) : 0);
        }
        if (fraction == 0 && (first == '_' || (first >= 'A' && first <= 'Z'))) {
            markedMissing("." + (char) first);
        } else {
            number(fraction == 0 && first == '.' ? Double.NaN : ibmDouble(first, fraction));
        }
    }

    /** IBM's form: a sign, a power of 16 offset by 64, and a fraction. Bits past a double's are cut, as SAS cuts them. */
    private static double ibmDouble(int first, long fraction) {
        int spare = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(fraction) - DOUBLE_BITS);
        double size = Math.scalb((double) (fraction >> spare), 4 * ((first & 0x7F) - 64) - FRACTION_BITS + spare);
        return first >= 0x80 ? -size : size;
    }

    private static double share(Wanted wanted, TransportMember member) {
        return wanted.share(member.columns().stream().map(SasColumn::name).toList());
    }

    private static String choice(TransportMember member, BinaryInput in) {
        return "Read the data set " + Labels.quote(member.name()) + " of " + in.file() + ". --sheet chooses another.";
    }
}
