package dev.bindex.internal.numeric;

/** Counts among rising values that may be tied, where {@code Arrays.binarySearch} would find any one of the ties. */
public final class Sorted {
    private Sorted() {}

    public static int below(double[] sorted, double value) {
        return upTo(sorted, Math.nextDown(value));
    }

    public static int above(double[] sorted, double value) {
        return sorted.length - upTo(sorted, value);
    }

    public static int upTo(double[] sorted, double value) {
        return firstAbove(sorted, 0, sorted.length, value);
    }

    /** The place of the first in a stretch that is above the value, or else the stretch's end. */
    public static int firstAbove(double[] sorted, int from, int to, double value) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (sorted[middle] <= value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
