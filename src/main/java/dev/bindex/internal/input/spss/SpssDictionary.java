package dev.bindex.internal.input.spss;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.internal.input.spss.SpssColumn.ValueLabel;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything before the rows of an SPSS system file, as the PSPP developers' guide lays it out. */
final class SpssDictionary {
    static final int UNCOMPRESSED = 0;
    static final int ZLIB = 2;

    private static final int VARIABLE = 2;
    private static final int VALUE_LABELS = 3;
    private static final int LABELLED_VARIABLES = 4;
    private static final int DOCUMENT = 6;
    private static final int EXTENSION = 7;
    private static final int END = 999;
    private static final int CONTINUATION = -1;
    private static final int DOCUMENT_LINE = 80;
    private static final String GARBLED = "its description of a column is garbled";

    private final BinaryInput in;
    private final Map<Integer, SpssColumn> bySlot = new LinkedHashMap<>();
    private final SpssExtensions extensions;
    private final List<SpssColumn> columns;
    private final int compression;
    private final int weightSlot;
    private final long rows;
    private final double bias;
    private int slots;
    private int slotsOwed;

    /** Reads up to the rows. */
    SpssDictionary(BinaryInput in) throws IOException {
        this.in = in;
        in.skip(4 + 60); // The signature, and the program that wrote it.
        int layout = in.int32();
        boolean bigEndian = layout == 2 || layout == 3;
        in.check(bigEndian || layout == 2 << 24 || layout == 3 << 24, "its byte order is unknown");
        in.order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        in.skip(4); // The slots in a record, which some programs get wrong.
        compression = in.int32();
        in.check(compression >= UNCOMPRESSED && compression <= ZLIB, "its compression is unknown");
        weightSlot = in.int32() - 1;
        rows = in.int32();
        bias = in.float64();
        in.skip(9 + 8 + 64 + 3); // The date, the time, the file's label and padding.
        extensions = new SpssExtensions(in);
        for (int type = in.int32(); type != END; type = in.int32()) {
            switch (type) {
                case VARIABLE -> readVariable();
                case VALUE_LABELS -> readValueLabels();
                case DOCUMENT -> in.skip(in.unsigned(4) * DOCUMENT_LINE);
                case EXTENSION -> extensions.read();
                default -> throw in.damaged("a part is of an unknown kind");
            }
            in.check(in.position() <= FileLimits.HELD_BYTES, "its labels never end");
        }
        in.skip(4);
        in.check(slots > 0 && slotsOwed == 0, GARBLED);
        columns = extensions.apply(new ArrayList<>(bySlot.values()));
        FileLimits.checkShape(in.file(), rows, columns.size());
    }

    List<SpssColumn> columns() {
        return columns;
    }

    int slots() {
        return slots;
    }

    /** Negative if the file does not say. */
    long rows() {
        return rows;
    }

    int compression() {
        return compression;
    }

    /** What a compressed file adds to a small whole number to make a byte of it. */
    double bias() {
        return bias;
    }

    /** The column by which the file asks that its rows be weighted, if any. */
    @Nullable
    SpssColumn weight() {
        return bySlot.get(weightSlot);
    }

    @Nullable
    Charset charset() {
        return extensions.charset();
    }

    private void readVariable() throws IOException {
        int width = in.int32();
        boolean labelled = in.int32() != 0;
        int missing = in.int32();
        int format = in.int32() >> 16 & 0xFF;
        in.skip(4); // The format for writing.
        SpssColumn column = new SpssColumn(slots, width, format, in.bytes(SpssColumn.SLOT));
        in.check(
                width >= CONTINUATION && width <= SpssColumn.SEGMENT && missing >= -3 && missing <= 3 && missing != -1,
                GARBLED);
        in.check((width == CONTINUATION) == (slotsOwed > 0), GARBLED);
        if (labelled) {
            long length = in.unsigned(4);
            column.label = in.bytes(length);
            in.skip(Math.floorMod(-length, 4));
        }
        column.missingRange = missing < 0;
        for (int i = 0; i < Math.abs(missing); i++) {
            column.missing.add(in.bytes(SpssColumn.SLOT));
        }
        if (width != CONTINUATION) {
            bySlot.put(slots, column);
            slotsOwed = column.slots();
        }
        slotsOwed--;
        slots++;
        in.check((long) slots * SpssColumn.SLOT <= FileLimits.ROW_CHARACTERS, "its rows are longer than the limit");
    }

    private void readValueLabels() throws IOException {
        List<ValueLabel> labels = new ArrayList<>();
        for (long left = in.unsigned(4); left > 0; left--) {
            byte[] value = in.bytes(SpssColumn.SLOT);
            long length = in.unsigned(1);
            labels.add(new ValueLabel(value, in.bytes(length)));
            in.skip(Math.floorMod(-(length + 1), SpssColumn.SLOT));
            in.check(labels.size() <= FileLimits.SPELLINGS, "a column has more value labels than the limit");
        }
        in.check(in.int32() == LABELLED_VARIABLES, "its value labels are garbled");
        long count = in.unsigned(4);
        in.check(count <= slots, "its value labels are garbled");
        for (long i = 0; i < count; i++) {
            SpssColumn column = bySlot.get(in.int32() - 1);
            if (column == null) {
                throw in.damaged("its value labels are garbled");
            }
            column.labelSets.add(labels);
        }
    }
}
