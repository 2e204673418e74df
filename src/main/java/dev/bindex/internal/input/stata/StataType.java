package dev.bindex.internal.input.stata;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.nio.ByteBuffer;

/** How Stata stores a value. The largest values of each numeric type stand for missing: ".", then ".a" to ".z". */
enum StataType {
    BYTE(1, 101, 1),
    INT(2, 32_741, 1),
    LONG(4, 2_147_483_621, 1),
    FLOAT(4, 0x7F00_0000, 1 << 11),
    DOUBLE(8, 0x7FE0_0000_0000_0000L, 1L << 40),
    /** Text of fixed width. */
    STR(0, 0, 1),
    /** A pointer to text that is kept after the rows. */
    STRL(8, 0, 1);

    private static final int LETTERS = 26;

    private final int width;
    private final long firstMissing;
    private final long missingStep;

    StataType(int width, long firstMissing, long missingStep) {
        this.width = width;
        this.firstMissing = firstMissing;
        this.missingStep = missingStep;
    }

    int width() {
        return width;
    }

    /** The stored bits, with their sign. */
    long bits(ByteBuffer record, int offset) {
        return switch (width) {
            case 1 -> record.get(offset);
            case 2 -> record.getShort(offset);
            case 4 -> record.getInt(offset);
            default -> record.getLong(offset);
        };
    }

    /** The letter of an extended missing value, or 0. */
    char missingLetter(long bits) {
        long position = bits < firstMissing ? 0 : (bits - firstMissing) / missingStep;
        return position >= 1 && position <= LETTERS ? (char) ('a' + position - 1) : 0;
    }

    /** As {@link #value}, before Stata 8: only the largest whole number of a type was missing then. */
    double valueWithoutLetters(long bits) {
        return missingStep == 1 && bits < firstMissing + LETTERS ? (double) bits : value(bits);
    }

    /** NaN for any missing value. */
    double value(long bits) {
        if (bits >= firstMissing) {
            return Double.NaN;
        }
        return this == DOUBLE
                ? Double.longBitsToDouble(bits)
                : this == FLOAT ? typed(Float.intBitsToFloat((int) bits)) : (double) bits;
    }

    /** The decimal that was typed, such as 0.1, and that an export would give, not the float's own 0.100000001. */
    private static double typed(float value) {
        return value == Math.rint(value) || Float.isNaN(value)
                ? value
                : Double.parseDouble(NumberOutput.toString(value, true));
    }
}
