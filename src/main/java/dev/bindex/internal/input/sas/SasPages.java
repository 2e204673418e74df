package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/**
 * The pages of a sas7bdat file, one at a time. A page lists subheaders, which describe the columns or hold compressed
 * rows, and may have plain rows after that list. SAS does not publish the format; this is the layout that its open readers
 * agree on.
 */
final class SasPages {
    /**
     * A stretch of the current page.
     *
     * @param storage how it is stored, such as {@link #PLAIN}
     * @param mayBeRow whether it is of the type that rows have, which some descriptions share
     */
    record Subheader(int offset, int length, int storage, boolean mayBeRow) {}

    static final int PLAIN = 0;
    static final int TRUNCATED = 1;
    static final int COMPRESSED = 4;
    static final int DELETED = 5;

    private static final int FIXED_HEADER = 288;
    private static final int LONGEST_PAGE = 1 << 24;
    private static final int SHORTEST_PAGE = 64;
    private static final int KIND_BITS = 0x0F00;
    private static final int ROWS_ONLY = 0x0100;
    private static final int MIXED = 0x0200;
    private static final int AMENDMENTS = 0x0400;
    private static final int HAS_DELETED_ROWS = 0x0080;
    private static final int INDEX_OF_ROWS = 0x9000;

    private final BinaryInput in;
    private final int word;
    private final int encoding;
    private final int pageLength;
    private final boolean mayBeUnaligned;
    private ByteBuffer page = ByteBuffer.allocate(0);
    private long left;
    private int type;

    SasPages(BinaryInput in) throws IOException {
        this.in = in;
        ByteBuffer header = ByteBuffer.wrap(in.bytes(FIXED_HEADER));
        word = header.get(32) == '3' ? Long.BYTES : Integer.BYTES;
        int shift = header.get(35) == '3' ? 4 : 0;
        in.check(header.get(37) == 0 || header.get(37) == 1, "its byte order is unknown");
        in.order(header.get(37) == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        header.order(in.order());
        encoding = Byte.toUnsignedInt(header.get(70));
        pageLength = header.getInt(200 + shift);
        left = word == Long.BYTES ? header.getLong(204 + shift) : header.getInt(204 + shift);
        in.check(pageLength >= SHORTEST_PAGE && pageLength <= LONGEST_PAGE && left > 0, "its header is impossible");
        // Stat/Transfer signs its files with a release that SAS never had.
        mayBeUnaligned =
                new String(header.array(), 212 + shift + word, 8, StandardCharsets.ISO_8859_1).endsWith(".0000M0");
        in.skip((long) header.getInt(196 + shift) - FIXED_HEADER);
    }

    /** The bytes in an offset or a count: 4, or 8 in a file from 64-bit Unix. */
    int word() {
        return word;
    }

    /** SAS's number for the file's encoding. */
    int encoding() {
        return encoding;
    }

    ByteBuffer page() {
        return page;
    }

    boolean next() throws IOException {
        if (left == 0) {
            return false;
        }
        left--;
        if (page.capacity() == 0) {
            page = in.block(pageLength);
        } else {
            in.read(page.array(), 0, pageLength);
        }
        type = uint16(4 * word);
        return true;
    }

    boolean hasPlainRows() {
        return kind() == ROWS_ONLY || kind() == MIXED;
    }

    boolean isMixed() {
        return kind() == MIXED;
    }

    /** Whether the page holds changes to the columns' descriptions, which come after all the rows. */
    boolean isAmendments() {
        return kind() == AMENDMENTS;
    }

    int subheaderCount() {
        return kind() == ROWS_ONLY || kind() < 0 ? 0 : uint16(4 * word + 4);
    }

    /** How many plain rows the page has room for, or has. */
    int plainRows() {
        return hasPlainRows() ? uint16(4 * word + 2) - subheaderCount() : 0;
    }

    Subheader subheader(int position) {
        int at = listEnd(position);
        require(at, 3L * word);
        long offset = count(at);
        long length = count(at + word);
        int storage = page.get(at + 2 * word);
        if (length == 0 || storage == TRUNCATED) {
            return new Subheader(0, 0, TRUNCATED, false);
        }
        require(offset, length);
        return new Subheader((int) offset, (int) length, storage, page.get(at + 2 * word + 1) == 1);
    }

    /** Where the plain rows start: at the next multiple of 8 after the list of subheaders. */
    int firstRow() {
        int end = listEnd(subheaderCount());
        if (end % Long.BYTES == 0) {
            return end;
        }
        require(end, Integer.BYTES);
        boolean padded = !mayBeUnaligned || page.getInt(end) == 0 || page.getInt(end) == 0x20202020;
        return padded ? end + Integer.BYTES : end;
    }

    /** A row that was deleted in place stays on its page, and is marked in a bitmap after the rows. */
    boolean isDeleted(int row, int rowLength) {
        if ((type & HAS_DELETED_ROWS) == 0) {
            return false;
        }
        long at = firstRow() + (long) plainRows() * rowLength + count(3 * word) + row / Byte.SIZE;
        require(at, 1);
        return (page.get((int) at) & (0x80 >> (row % Byte.SIZE))) != 0;
    }

    /** Requires a stretch to lie within the page. */
    void require(long offset, long length) {
        in.check(offset >= 0 && length >= 0 && offset <= pageLength - length, "a page points outside itself");
    }

    long count(int at) {
        require(at, word);
        return word == Long.BYTES ? page.getLong(at) : page.getInt(at);
    }

    int int32(int at) {
        require(at, Integer.BYTES);
        return page.getInt(at);
    }

    int uint16(int at) {
        require(at, Short.BYTES);
        return Short.toUnsignedInt(page.getShort(at));
    }

    private int kind() {
        return (type & INDEX_OF_ROWS) == INDEX_OF_ROWS ? -1 : type & KIND_BITS;
    }

    private int listEnd(int subheaders) {
        return 4 * word + 8 + subheaders * 3 * word;
    }
}
