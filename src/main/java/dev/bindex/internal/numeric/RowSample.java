package dev.bindex.internal.numeric;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A fixed random sample of a trial's rows, in rising order. */
public final class RowSample {
    private RowSample() {}

    /** Random within each stretch, since every k-th row of a file that alternates arms could hold only one arm. */
    public static int[] oneFromEachStretch(int size, int most) {
        if (size <= most) {
            return IntStream.range(0, size).toArray();
        }
        SplittableRandom random = new SplittableRandom(size);
        int[] rows = new int[most];
        Arrays.setAll(rows, i -> (int) random.nextLong((long) i * size / rows.length, (i + 1L) * size / rows.length));
        return rows;
    }
}
