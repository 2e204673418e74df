package dev.bindex.internal.input;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.model.BadInputException;

/** How large a data file may be. docs/input.md states the same figures. */
final class Limits {
    static final int LINES = 10_000_000;
    static final int COLUMNS = 20_000;
    static final int CELL_CHARACTERS = 100_000;
    static final int ROW_CHARACTERS = 10_000_000;
    /** Far more than a categorical column may have; it only stops an identifier from filling the heap. */
    static final int SPELLINGS = 100_000;

    static final long MEGABYTE = 1 << 20;
    static final long UNPACKED_BYTES = 4096 * MEGABYTE;
    /** A workbook, and its shared strings and styles, are held in memory. */
    static final long WORKBOOK_BYTES = 256 * MEGABYTE;

    // Trial data pack up to about 50 to 1, so a runaway file shows itself long before it reaches the size limit.
    private static final int PACKING_RATIO = 400;
    private static final long BYTES_AT_ANY_RATIO = 100 * MEGABYTE;

    private Limits() {}

    static void checkUnpacked(String file, long packed, long unpacked, long limit) {
        if (unpacked > limit) {
            throw new BadInputException(file + " holds more than " + limit / MEGABYTE
                    + " MB of data, the limit. Save only the columns in use, as CSV.");
        }
        if (unpacked > BYTES_AT_ANY_RATIO && unpacked / PACKING_RATIO > packed) {
            throw new BadInputException(file + " unpacks to more than " + PACKING_RATIO
                    + " times its size, the limit. If it really is trial data, save it as plain CSV.");
        }
    }

    static BadInputException exceeded(String file, long line, int limit, String what, String remedy) {
        return new BadInputException(
                file + ", line " + line + ": more than " + Labels.count(limit, what) + ", the limit. " + remedy);
    }
}
