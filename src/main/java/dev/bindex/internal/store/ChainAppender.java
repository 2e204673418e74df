package dev.bindex.internal.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.DoubleBuffer;
import java.util.zip.CRC32C;

/** Adds rows to the end of a chain file through one buffer, and keeps their checksum. Not thread-safe. */
final class ChainAppender implements AutoCloseable {
    private final ChainFile target;
    private final CRC32C checksum;
    private final byte[] bytes;
    private final DoubleBuffer values;
    private final RandomAccessFile file;

    /** Continues after {@code draws} rows, which {@code checksum} has taken in. */
    ChainAppender(ChainFile target, long draws, CRC32C checksum) {
        this.target = target;
        this.checksum = checksum;
        this.bytes = target.newBuffer();
        this.values = Npy.littleEndian(bytes).asDoubleBuffer();
        try {
            this.file = new RandomAccessFile(target.path().toFile(), "rw");
            file.seek(target.offset(draws));
        } catch (IOException e) {
            throw Faults.cannotWrite(target.path(), e);
        }
    }

    void append(double[] draw) {
        values.put(draw);
        if (!values.hasRemaining()) {
            flush();
        }
    }

    /** Hands the buffered rows to the operating system, and returns the checksum of all rows so far. */
    long flush() {
        int count = values.position() * Double.BYTES;
        try {
            file.write(bytes, 0, count);
        } catch (IOException e) {
            throw Faults.cannotWrite(target.path(), e);
        }
        checksum.update(bytes, 0, count);
        values.clear();
        return checksum.getValue();
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw Faults.cannotWrite(target.path(), e);
        }
    }
}
