package dev.bindex.internal.store;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.DoubleBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.CRC32C;

/**
 * A {@code chain-K.npy}. Rows are appended first and declared in the header only once they are on disk, so the file is
 * valid at every moment. It uses no channel, because an interrupt would close one in the middle of a checkpoint.
 */
record ChainFile(Path path, int width) {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int LOOKS_AT_A_HEADER = 8;
    private static final long NANOS_BETWEEN_LOOKS = 2_000_000;

    int rowBytes() {
        return width * Double.BYTES;
    }

    long offset(long draw) {
        return Npy.HEADER_BYTES + draw * rowBytes();
    }

    /** A buffer for a whole number of rows. */
    byte[] newBuffer() {
        return new byte[Math.max(1, BUFFER_BYTES / rowBytes()) * rowBytes()];
    }

    byte[] header(long draws) {
        return Npy.header(draws, width, false);
    }

    /**
     * Checks that the file starts with the draws that the record describes.
     *
     * @return their checksum, ready for more rows
     * @throws DamagedFileException if it does not
     */
    CRC32C verify(ChainRecord record) {
        CRC32C checksum = new CRC32C();
        if (record.draws() == 0) {
            return checksum;
        }
        if (Files.notExists(path)) {
            throw damaged("is missing");
        }
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            if (file.length() < offset(record.draws())) {
                throw damaged("is cut off: it has " + file.length() + " of " + offset(record.draws()) + " bytes");
            }
            byte[] buffer = newBuffer();
            file.seek(offset(0));
            for (long left = record.draws() * rowBytes(); left > 0; left -= buffer.length) {
                int count = (int) Math.min(left, buffer.length);
                file.readFully(buffer, 0, count);
                checksum.update(buffer, 0, count);
            }
        } catch (IOException e) {
            throw Faults.cannotRead(path, e);
        }
        if (checksum.getValue() != record.checksum()) {
            throw damaged("is corrupted: its checksum does not match");
        }
        return checksum;
    }

    /**
     * Checks that the header declares at least these draws, and no more than the file holds. A running fit may be
     * rewriting the header or trimming the file, so it is damage only if it looks wrong several times in a row.
     */
    void verifyHeader(long draws) {
        for (int looks = 1; draws > 0 && !declares(draws); looks++) {
            if (looks == LOOKS_AT_A_HEADER) {
                throw damaged("has a corrupted header");
            }
            LockSupport.parkNanos(NANOS_BETWEEN_LOOKS);
        }
    }

    private boolean declares(long draws) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            byte[] header = new byte[Npy.HEADER_BYTES];
            // Rows come before their header and go after it, so the length on one side of the read covers them.
            long lengthBefore = file.length();
            file.readFully(header);
            long held = (Math.max(lengthBefore, file.length()) - offset(0)) / rowBytes();
            long declared = Npy.rows(header, width);
            return declared >= draws && declared <= held;
        } catch (IOException e) {
            throw Faults.cannotRead(path, e);
        }
    }

    /** Gives access to draws that are known to be sound. Any rows after them are ignored. */
    ChainDraws open(long draws) {
        if (draws == 0) {
            return new MemoryChain(width);
        }
        // No handle is kept, so a fit needs no closing. Its last row shows whether the file is still the same chain.
        byte[] lastRow;
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
            lastRow = row(file, draws - 1);
        } catch (IOException e) {
            throw Faults.cannotRead(path, e);
        }
        return (from, count, stride, into) -> {
            try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "r")) {
                if (file.length() < offset(draws) || !Arrays.equals(row(file, draws - 1), lastRow)) {
                    throw new IOException("it was replaced after the fit was opened");
                }
                read(file, from, count, stride, into);
            } catch (IOException e) {
                throw Faults.cannotRead(path, e);
            }
        };
    }

    /** Makes the first {@code draws} rows durable, and then declares them. */
    void publish(long draws) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.getFD().sync();
            file.write(header(draws));
            file.getFD().sync();
        } catch (IOException e) {
            throw Faults.cannotWrite(path, e);
        }
    }

    /** Drops whatever a stopped run wrote after its last checkpoint. */
    void truncate(long draws) {
        try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
            file.write(header(draws));
            file.setLength(offset(draws));
        } catch (IOException e) {
            throw Faults.cannotWrite(path, e);
        }
    }

    private void read(RandomAccessFile file, long from, int count, long stride, double[] into) throws IOException {
        long rowsSpanned = Math.min(Math.max(1, BUFFER_BYTES / rowBytes()), Math.max(0, count - 1) * stride + 1);
        int perRead = (int) ((rowsSpanned - 1) / stride + 1);
        byte[] buffer = new byte[(int) rowsSpanned * rowBytes()];
        DoubleBuffer values = Npy.littleEndian(buffer).asDoubleBuffer();
        for (int done = 0; done < count; done += perRead) {
            int rows = Math.min(perRead, count - done);
            file.seek(offset(from + done * stride));
            file.readFully(buffer, 0, (int) ((rows - 1) * stride + 1) * rowBytes());
            for (int i = 0; i < rows; i++) {
                values.get((int) (i * stride) * width, into, (done + i) * width, width);
            }
        }
    }

    private byte[] row(RandomAccessFile file, long draw) throws IOException {
        byte[] row = new byte[rowBytes()];
        file.seek(offset(draw));
        file.readFully(row);
        return row;
    }

    private DamagedFileException damaged(String problem) {
        return new DamagedFileException(path + " " + problem + ".");
    }
}
