package dev.bindex.internal.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The header of a NumPy file that holds a matrix of doubles. Its length is fixed, so the matrix can grow in place. */
final class Npy {
    static final int HEADER_BYTES = 128;

    private static final byte[] MAGIC_AND_VERSION = {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0};
    private static final Pattern ROWS = Pattern.compile("'shape': \\((\\d{1,18}),");

    private Npy() {}

    static byte[] header(long rows, int columns, boolean byColumn) {
        String description = "{'descr': '<f8', 'fortran_order': " + (byColumn ? "True" : "False") + ", 'shape': ("
                + rows + ", " + columns + "), }";
        byte[] bytes = new byte[HEADER_BYTES];
        ByteBuffer header = littleEndian(bytes).put(MAGIC_AND_VERSION);
        header.putShort((short) (header.remaining() - Short.BYTES));
        String padding = " ".repeat(header.remaining() - description.length() - 1);
        header.put((description + padding + "\n").getBytes(StandardCharsets.US_ASCII));
        return bytes;
    }

    /** The rows that a header declares, or -1 if it is not a row-major header with this many columns. */
    static long rows(byte[] header, int columns) {
        Matcher shape = ROWS.matcher(new String(header, StandardCharsets.ISO_8859_1));
        long rows = shape.find() ? Long.parseLong(shape.group(1)) : -1;
        return Arrays.equals(header, header(rows, columns, false)) ? rows : -1;
    }

    static ByteBuffer littleEndian(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
}
