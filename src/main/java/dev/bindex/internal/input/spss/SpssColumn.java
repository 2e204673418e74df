package dev.bindex.internal.input.spss;

import dev.bindex.internal.input.dataset.TextFields;
import dev.bindex.internal.input.dataset.Variable;
import dev.bindex.internal.input.grid.IsoDates;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;

/** An SPSS variable, filled in as the dictionary's records arrive. Its texts stay bytes until the encoding is known. */
final class SpssColumn {
    /** A record is a series of slots of this many bytes. */
    static final int SLOT = 8;

    /** A text wider than this is cut into segments, each stored as a variable of this width. */
    static final int SEGMENT = 255;

    private static final LocalDate EPOCH = LocalDate.of(1582, 10, 14);
    private static final Set<Integer> DATE_FORMATS = Set.of(20, 22, 23, 24, 28, 29, 30, 38, 39, 41);
    private static final Set<Integer> TIME_FORMATS = Set.of(21, 25, 40);

    static final class ValueLabel {
        final byte[] value;
        final byte[] label;

        ValueLabel(byte[] value, byte[] label) {
            this.value = value;
            this.label = label;
        }
    }

    final int slot;
    final int format;
    final byte[] shortName;
    final List<byte[]> missing = new ArrayList<>();
    final List<List<ValueLabel>> labelSets = new ArrayList<>();
    byte[] name;
    byte[] label = new byte[0];
    /** 0 for a number. */
    int width;
    /** Whether the first two missing values are the ends of a range. */
    boolean missingRange;

    SpssColumn(int slot, int width, int format, byte[] shortName) {
        this.slot = slot;
        this.width = width;
        this.format = format;
        this.shortName = shortName;
        name = shortName;
    }

    int slots() {
        return Math.max(1, (width + SLOT - 1) / SLOT);
    }

    Variable variable(TextFields text) {
        DoubleFunction<String> dates = DATE_FORMATS.contains(format)
                ? seconds -> IsoDates.dateTime(EPOCH, seconds)
                : TIME_FORMATS.contains(format) ? IsoDates::time : null;
        return new Variable(text.label(name), text.label(label), dates);
    }
}
