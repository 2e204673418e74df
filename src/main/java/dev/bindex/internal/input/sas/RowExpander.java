package dev.bindex.internal.input.sas;

import dev.bindex.internal.input.dataset.BinaryInput;
import java.util.Arrays;

/** Expands a row of a sas7bdat file that was saved with COMPRESS=CHAR or COMPRESS=BINARY. */
final class RowExpander {
    private static final String FAULT = "a compressed row does not expand to its length";
    /** What the run-length commands 5 to 7, and 13 to 15, repeat. */
    private static final byte[] COMMON = {'@', ' ', 0};

    private final BinaryInput file;
    private final byte[] row;
    private byte[] packed = new byte[0];
    private int read;
    private int end;
    private int written;

    RowExpander(BinaryInput file, int rowLength) {
        this.file = file;
        row = new byte[rowLength];
    }

    /** The row, valid until the next call. */
    byte[] expand(byte[] page, int offset, int length, boolean binary) {
        packed = page;
        read = offset;
        end = offset + length;
        written = 0;
        while (read < end) {
            if (binary) {
                expandRossGroup();
            } else {
                expandRun();
            }
        }
        file.check(written == row.length, FAULT);
        return row;
    }

    /** A command in four bits, and a count in the other four that some commands extend by a byte. */
    private void expandRun() {
        int control = next();
        int command = control >> 4;
        int count = control & 0xF;
        switch (command) {
            case 0, 1 -> copy(4096 * command + 256 * count + next() + 64);
            case 2 -> copy(count + 96);
            case 4 -> repeat(256 * count + next() + 18, next());
            case 5, 6, 7 -> repeat(256 * count + next() + 17, COMMON[command - 5]);
            case 8, 9, 10, 11 -> copy(16 * (command - 8) + count + 1);
            case 12 -> repeat(count + 3, next());
            case 13, 14, 15 -> repeat(count + 2, COMMON[command - 13]);
            default -> throw file.damaged(FAULT);
        }
    }

    /** Ross data compression: sixteen items, each a literal byte or a command as its bit of a leading word says. */
    private void expandRossGroup() {
        int commands = next() << Byte.SIZE | next();
        for (int bit = 1 << 15; bit > 0 && read < end; bit >>= 1) {
            if ((commands & bit) == 0) {
                copy(1);
                continue;
            }
            int control = next();
            int command = control >> 4;
            int count = control & 0xF;
            switch (command) {
                case 0 -> repeat(count + 3, next());
                case 1 -> repeat(count + 16 * next() + 19, next());
                case 2 -> echo(count + 16 * next() + 3, next() + 16);
                default -> echo(count + 16 * next() + 3, command);
            }
        }
    }

    private int next() {
        file.check(read < end, FAULT);
        return Byte.toUnsignedInt(packed[read++]);
    }

    private void copy(int count) {
        file.check(count <= end - read && count <= row.length - written, FAULT);
        System.arraycopy(packed, read, row, written, count);
        read += count;
        written += count;
    }

    private void repeat(int count, int value) {
        file.check(count <= row.length - written, FAULT);
        Arrays.fill(row, written, written + count, (byte) value);
        written += count;
    }

    private void echo(int distance, int count) {
        file.check(distance <= written && count <= row.length - written, FAULT);
        for (int i = 0; i < count; i++, written++) {
            row[written] = row[written - distance];
        }
    }
}
