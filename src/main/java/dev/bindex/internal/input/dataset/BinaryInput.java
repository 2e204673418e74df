package dev.bindex.internal.input.dataset;

import dev.bindex.internal.input.grid.FileLimits;
import dev.bindex.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Reads a data set's bytes in order. A length that the file states is never trusted with memory: an array grows only
 * as its bytes arrive, and the end of the file in mid-read is reported as damage.
 */
public final class BinaryInput {
    private static final int BUFFER = 1 << 16;

    private final InputStream in;
    private final String file;
    private final String format;
    private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER).flip();
    private long filled;

    /** Starts big-endian; {@code format} is the kind of file, such as "a Stata data set". */
    public BinaryInput(InputStream in, String file, String format) {
        this.in = in;
        this.file = file;
        this.format = format;
    }

    /** A reader of other bytes of the same file, in the same byte order. */
    public BinaryInput over(InputStream other) {
        BinaryInput input = new BinaryInput(other, file, format);
        input.order(order());
        return input;
    }

    public String file() {
        return file;
    }

    public ByteOrder order() {
        return buffer.order();
    }

    public void order(ByteOrder order) {
        buffer.order(order);
    }

    /** How many bytes have been read. */
    public long position() {
        return filled - buffer.remaining();
    }

    public boolean atEnd() throws IOException {
        return !has(1);
    }

    /** Whether these ASCII characters come next. They are not consumed. */
    public boolean startsWith(String text) throws IOException {
        if (!has(text.length())) {
            return false;
        }
        for (int i = 0; i < text.length(); i++) {
            if (buffer.get(buffer.position() + i) != text.charAt(i)) {
                return false;
            }
        }
        return true;
    }

    public void expect(String text) throws IOException {
        need(text.length());
        check(startsWith(text), "a part is out of place");
        skip(text.length());
    }

    /** An unsigned number of 1, 2 or 4 bytes, or a signed one of 8. */
    public long unsigned(int width) throws IOException {
        need(width);
        return switch (width) {
            case 1 -> Byte.toUnsignedLong(buffer.get());
            case 2 -> Short.toUnsignedLong(buffer.getShort());
            case 4 -> Integer.toUnsignedLong(buffer.getInt());
            default -> buffer.getLong();
        };
    }

    public int int32() throws IOException {
        return (int) unsigned(Integer.BYTES);
    }

    public double float64() throws IOException {
        return Double.longBitsToDouble(unsigned(Double.BYTES));
    }

    /** The next bytes, in the file's byte order. */
    public ByteBuffer block(long length) throws IOException {
        check(length >= 0 && length <= FileLimits.HELD_BYTES, "a part has an impossible length");
        byte[] bytes = new byte[0];
        while (bytes.length < length) {
            int done = bytes.length;
            bytes = Arrays.copyOf(bytes, (int) Math.min(length, 2L * done + BUFFER));
            read(bytes, done, bytes.length - done);
        }
        return ByteBuffer.wrap(bytes).order(order());
    }

    public byte[] bytes(long length) throws IOException {
        return block(length).array();
    }

    /** The next bytes, one to a character. */
    public String ascii(int length) throws IOException {
        return new String(bytes(length), StandardCharsets.ISO_8859_1);
    }

    public void read(byte[] target, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            need(1);
            int count = Math.min(length - done, buffer.remaining());
            buffer.get(target, offset + done, count);
            done += count;
        }
    }

    public void skip(long length) throws IOException {
        check(length >= 0, "a part has an impossible length");
        for (long left = length; left > 0; ) {
            need(1);
            int count = (int) Math.min(left, buffer.remaining());
            buffer.position(buffer.position() + count);
            left -= count;
        }
    }

    /** Requires something that holds in every sound file of the format. */
    public void check(boolean sound, String fault) {
        if (!sound) {
            throw damaged(fault);
        }
    }

    public BadInputException damaged(String fault) {
        return new BadInputException(file + " is " + format + " that is damaged: " + fault
                + ". Copy or save it again, or export it as CSV.");
    }

    public BadInputException cutShort() {
        return damaged("it is cut short");
    }

    private void need(int length) throws IOException {
        if (!has(length)) {
            throw cutShort();
        }
    }

    private boolean has(int length) throws IOException {
        if (buffer.remaining() < length) {
            buffer.compact();
            int read = in.readNBytes(buffer.array(), buffer.position(), buffer.remaining());
            buffer.position(buffer.position() + read).flip();
            filled += read;
        }
        return buffer.remaining() >= length;
    }
}
