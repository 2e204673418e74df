package dev.bindex.internal.input.spss;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.grid.FileLimits;
import java.io.IOException;
import java.nio.ByteBuffer;

/** The records of an SPSS file, expanded if they are compressed. */
final class SpssRecords {
    /** SPSS's ordinary missing value. */
    static final double SYSTEM_MISSING = -Double.MAX_VALUE;

    // A compressed file has a code for each slot, in groups of eight. Any other code is a small whole number.
    private static final int PADDING = 0;
    private static final int END = 252;
    private static final int STORED = 253;
    private static final int SPACES = 254;
    private static final int MISSING = 255;
    private static final long EIGHT_SPACES = 0x2020_2020_2020_2020L;

    private final BinaryInput in;
    private final SpssDictionary dictionary;
    private final byte[] bytes;
    private final ByteBuffer record;
    private final byte[] codes = new byte[8];
    private int nextCode = codes.length;
    private long read;

    SpssRecords(BinaryInput file, SpssDictionary dictionary) throws IOException {
        this.dictionary = dictionary;
        bytes = new byte[dictionary.slots() * SpssColumn.SLOT];
        record = ByteBuffer.wrap(bytes).order(file.order());
        in = dictionary.compression() == SpssDictionary.ZLIB ? file.over(new ZlibBlocks(file)) : file;
    }

    /** What {@link #next} fills. */
    ByteBuffer record() {
        return record;
    }

    /** Fills the record, or returns false at the end. */
    boolean next() throws IOException {
        boolean plain = dictionary.compression() == SpssDictionary.UNCOMPRESSED;
        if (read == dictionary.rows()) {
            // Reading on also reaches the last block's checksum.
            in.check(
                    dictionary.compression() != SpssDictionary.ZLIB || code() == END,
                    "it has more rows than it declares");
            return false;
        }
        if (plain ? in.atEnd() : !expand()) {
            if (dictionary.rows() >= 0) {
                throw in.cutShort();
            }
            return false;
        }
        if (plain) {
            in.read(bytes, 0, record.capacity());
        }
        read++;
        FileLimits.checkUnpacked(in.file(), in.position(), read * record.capacity(), FileLimits.UNPACKED_BYTES);
        return true;
    }

    private boolean expand() throws IOException {
        for (int at = 0; at < record.capacity(); at += SpssColumn.SLOT) {
            int code = code();
            switch (code) {
                case END -> {
                    if (at > 0) {
                        throw in.cutShort();
                    }
                    return false;
                }
                case STORED -> in.read(bytes, at, SpssColumn.SLOT);
                case SPACES -> record.putLong(at, EIGHT_SPACES);
                case MISSING -> record.putDouble(at, SYSTEM_MISSING);
                default -> record.putDouble(at, code - dictionary.bias());
            }
        }
        return true;
    }

    private int code() throws IOException {
        int code = PADDING;
        while (code == PADDING) {
            if (nextCode == codes.length) {
                if (in.atEnd()) {
                    return END;
                }
                in.read(codes, 0, codes.length);
                nextCode = 0;
            }
            code = Byte.toUnsignedInt(codes[nextCode++]);
        }
        return code;
    }
}
