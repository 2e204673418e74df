package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.dataset.Variable;
import dev.bindex.internal.input.grid.FileLimits;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The description of one data set in a transport file, as SAS's technical paper TS-140 lays it out. */
record TransportMember(String name, List<SasColumn> columns, int recordLength) {
    /** The file is a series of cards of this length. */
    static final int CARD = 80;

    static final String HEADER = "HEADER RECORD*******";
    static final String START = HEADER + "MEMB";

    private static final int NUMERIC = 1;
    private static final int CHARACTER = 2;
    /** Bytes that describe one variable; VMS writes four fewer. */
    private static final Set<Long> DESCRIPTOR_LENGTHS = Set.of(140L, 136L);

    /** Reads from the member's first card to its first record. */
    static TransportMember read(BinaryInput in, TextFields text) throws IOException {
        String card = header(in, "MEMB");
        boolean longNames = card.startsWith(START + "V8");
        long descriptorLength = digits(in, card.substring(74, 78));
        in.check(DESCRIPTOR_LENGTHS.contains(descriptorLength), "its columns are described in an unknown way");
        header(in, "DSC");
        String name = text.label(in.bytes(2 * CARD), 8, longNames ? 32 : 8);
        long count = digits(in, header(in, "NAM").substring(48, 58));
        FileLimits.checkShape(in.file(), 0, count);
        List<SasColumn> columns = new ArrayList<>();
        int offset = 0;
        for (int i = 0; i < count; i++) {
            SasColumn column = column(in, in.bytes(descriptorLength), longNames, offset, text);
            offset += column.width();
            in.check(column.fits(FileLimits.ROW_CHARACTERS), "a column has an impossible width");
            columns.add(column);
        }
        in.skip(Math.floorMod(-in.position(), CARD));
        if (in.startsWith(HEADER + "LABELV")) {
            readLongLabels(in, columns, text);
        }
        header(in, "OBS");
        in.check(offset > 0, "a data set has no columns");
        return new TransportMember(name, columns, offset);
    }

    List<Variable> variables() {
        return columns.stream().map(SasColumn::variable).toList();
    }

    private static SasColumn column(BinaryInput in, byte[] bytes, boolean longNames, int offset, TextFields text) {
        ByteBuffer descriptor = ByteBuffer.wrap(bytes);
        int type = descriptor.getShort(0);
        in.check(type == NUMERIC || type == CHARACTER, "a column has an unknown type");

        String longName = longNames ? text.label(bytes, 88, 32) : "";
        return new SasColumn(
                longName.isEmpty() ? text.label(bytes, 8, 8) : longName,
                text.label(bytes, 16, 40),
                SasFormats.name(text.label(bytes, 56, 8)),
                type == NUMERIC,
                offset,
                Short.toUnsignedInt(descriptor.getShort(4)));
    }

    /** Version 8 lists labels of over 40 bytes here, and version 9 long format names with them. */
    private static void readLongLabels(BinaryInput in, List<SasColumn> columns, TextFields text) throws IOException {
        int fields = in.ascii(CARD).startsWith(HEADER + "LABELV9") ? 4 : 2;
        // Writers put the number of entries in different places, so the entries end where the padding begins.
        ByteArrayOutputStream cards = new ByteArrayOutputStream();
        while (!in.startsWith(HEADER + "OBS")) {
            in.check(cards.size() < FileLimits.ROW_CHARACTERS, "its labels never end");
            cards.write(in.bytes(CARD));
        }
        ByteBuffer entries = ByteBuffer.wrap(cards.toByteArray());
        while (entries.remaining() >= Short.BYTES * (1 + fields)) {
            int position = entries.getShort() - 1;
            int[] lengths = new int[fields];
            Arrays.setAll(lengths, field -> Short.toUnsignedInt(entries.getShort()));
            if (position < 0
                    || position >= columns.size()
                    || IntStream.of(lengths).sum() > entries.remaining()) {
                return;
            }
            String[] texts = new String[fields];
            for (int field = 0; field < fields; field++) {
                texts[field] = text.label(entries.array(), entries.position(), lengths[field]);
                entries.position(entries.position() + lengths[field]);
            }
            SasColumn old = columns.get(position);
            String format = fields > 2 && !texts[2].isEmpty() ? SasFormats.name(texts[2]) : old.format();
            columns.set(
                    position, new SasColumn(old.name(), texts[1], format, old.numeric(), old.offset(), old.width()));
        }
    }

    private static String header(BinaryInput in, String kind) throws IOException {
        String card = in.ascii(CARD);
        in.check(card.startsWith(HEADER + kind), "a header is out of place");
        return card;
    }

    private static long digits(BinaryInput in, String field) {
        in.check(field.strip().matches("\\d+"), "a header lacks a number");
        return Long.parseLong(field.strip());
    }
}
