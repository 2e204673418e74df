package dev.bindex.internal.numeric;

import java.util.Arrays;

/** Values in ascending order, with the position that each came from. */
public final class Ranking {
    private static final int DIGIT_BITS = 11;
    private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;

    public final double[] sorted;
    public final int[] order;

    private Ranking(double[] sorted, int[] order) {
        this.sorted = sorted;
        this.order = order;
    }

    /** A stable radix sort: the JDK cannot sort positions by key without boxing, and these loops compile early. */
    public static Ranking of(double[] values) {
        long[] keys = keys(values);
        int[] order = new int[values.length];
        Arrays.setAll(order, i -> i);
        int[] spare = new int[values.length];
        for (int shift = 0; shift < Long.SIZE; shift += DIGIT_BITS) {
            distribute(keys, shift, bucketStarts(keys, shift), order, spare);
            int[] swapped = order;
            order = spare;
            spare = swapped;
        }
        double[] sorted = new double[values.length];
        for (int i = 0; i < sorted.length; i++) {
            sorted[i] = values[order[i]];
        }
        return new Ranking(sorted, order);
    }

    /** Bit patterns whose unsigned order is that of the values. */
    private static long[] keys(double[] values) {
        long[] keys = new long[values.length];
        for (int i = 0; i < keys.length; i++) {
            long bits = Double.doubleToRawLongBits(values[i]);
            keys[i] = bits ^ ((bits >> 63) | Long.MIN_VALUE);
        }
        return keys;
    }

    private static int[] bucketStarts(long[] keys, int shift) {
        int[] starts = new int[DIGIT_MASK + 2];
        for (long key : keys) {
            starts[((int) (key >>> shift) & DIGIT_MASK) + 1]++;
        }
        for (int digit = 0; digit <= DIGIT_MASK; digit++) {
            starts[digit + 1] += starts[digit];
        }
        return starts;
    }

    private static void distribute(long[] keys, int shift, int[] starts, int[] from, int[] to) {
        for (int position : from) {
            to[starts[(int) (keys[position] >>> shift) & DIGIT_MASK]++] = position;
        }
    }

    /** R's default quantile, type 7. */
    public double quantile(double probability) {
        double position = probability * (sorted.length - 1);
        int below = (int) position;
        return between(sorted[below], sorted[Math.min(below + 1, sorted.length - 1)], position - below);
    }

    /** Interpolates as R does, so that draws tied with a quantile fall on the same side of it. */
    public static double between(double low, double high, double fraction) {
        return low == high ? low : (1 - fraction) * low + fraction * high;
    }

    /** The ranking of the distances from a centre, by merging the two sides. */
    public Ranking folded(double centre) {
        int size = sorted.length;
        double[] distances = new double[size];
        int[] positions = new int[size];
        int low = 0;
        int high = size - 1;
        for (int i = size - 1; i >= 0; i--) {
            int farthest = Math.abs(sorted[low] - centre) > Math.abs(sorted[high] - centre) ? low++ : high--;
            distances[i] = Math.abs(sorted[farthest] - centre);
            positions[i] = order[farthest];
        }
        return new Ranking(distances, positions);
    }
}
