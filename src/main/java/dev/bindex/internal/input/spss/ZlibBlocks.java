package dev.bindex.internal.input.spss;

import dev.bindex.internal.input.dataset.BinaryInput;
import dev.bindex.internal.input.grid.FileLimits;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** The rows of a .zsav file: zlib streams, one after another, up to an index of them that is not needed. */
final class ZlibBlocks extends InputStream {
    private static final String FAULT = "its compressed rows are garbled";

    private final BinaryInput in;
    private final Inflater inflater = new Inflater();
    private final byte[] packed = new byte[1 << 16];
    private final long end;
    private int held;
    private long unpacked;

    ZlibBlocks(BinaryInput in) throws IOException {
        this.in = in;
        in.skip(Long.BYTES); // This header's own position.
        end = in.unsigned(Long.BYTES);
        in.skip(Long.BYTES); // The index's length.
        in.check(end >= in.position(), FAULT);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = 0;
        while (count == 0 && length > 0) {
            if (inflater.finished()) {
                // A reset forgets the input that the next block starts with.
                int left = inflater.getRemaining();
                inflater.reset();
                inflater.setInput(packed, held - left, left);
            }
            if (inflater.needsInput() && !refill()) {
                in.check(inflater.getBytesRead() == 0, FAULT);
                return -1;
            }
            try {
                count = inflater.inflate(buffer, offset, length);
            } catch (DataFormatException e) {
                throw in.damaged(FAULT);
            }
            in.check(!inflater.needsDictionary(), FAULT);
        }
        unpacked += count;
        FileLimits.checkUnpacked(in.file(), in.position(), unpacked, FileLimits.UNPACKED_BYTES);
        return count;
    }

    private boolean refill() throws IOException {
        held = (int) Math.min(packed.length, end - in.position());
        in.read(packed, 0, held);
        inflater.setInput(packed, 0, held);
        return held > 0;
    }
}
