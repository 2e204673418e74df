package dev.bindex.internal.input.grid;

import dev.bindex.internal.encoding.Labels;
import dev.bindex.model.BadInputException;

/** How large a data file may be. docs/input.md states the same figures. */
public final class FileLimits {
    public static final int LINES = 10_000_000;
    public static final int COLUMNS = 20_000;
    public static final int CELL_CHARACTERS = 100_000;
    public static final int ROW_CHARACTERS = 10_000_000;
    /** Far more than a categorical column may have; it only stops an identifier from filling the heap. */
    public static final int SPELLINGS = 100_000;

    public static final long MEGABYTE = 1 << 20;
    public static final long UNPACKED_BYTES = 4096 * MEGABYTE;
    /** For what is held in memory: a workbook, its shared strings, a data set's labels, a Stata file from a pipe. */
    public static final long HELD_BYTES = 256 * MEGABYTE;

    // Trial data pack up to about 50 to 1, so a runaway file shows itself long before it reaches the size limit.
    private static final int PACKING_RATIO = 400;
    private static final long BYTES_AT_ANY_RATIO = 100 * MEGABYTE;

    private FileLimits() {}

    public static void checkUnpacked(String file, long packed, long unpacked, long limit) {
        if (unpacked > limit) {
            throw new BadInputException(file + " holds more than " + limit / MEGABYTE
                    + " MB of data, the limit. Save only the columns in use, as CSV.");
        }
        if (unpacked > BYTES_AT_ANY_RATIO && unpacked / PACKING_RATIO > packed) {
            throw new BadInputException(file + " unpacks to more than " + PACKING_RATIO
                    + " times its size, the limit. If it really is trial data, save it as plain CSV.");
        }
    }

    /** Refuses a file by the size that it declares, before any of its rows are read. */
    public static void checkShape(String file, long rows, long columns) {
        if (rows > LINES) {
            throw new BadInputException(file + " has more than " + Labels.count(LINES, "row")
                    + ", the limit, or is damaged. Split the file, or take a sample.");
        }
        if (columns > COLUMNS) {
            throw new BadInputException(file + " has more than " + Labels.count(COLUMNS, "column")
                    + ", the limit, or is damaged. Save only the columns in use.");
        }
    }

    public static BadInputException exceeded(String file, long line, int limit, String what, String remedy) {
        return new BadInputException(
                file + ", line " + line + ": more than " + Labels.count(limit, what) + ", the limit. " + remedy);
    }
}
