package dev.bindex.internal.numeric;

/** Order statistics in place. Prediction selects for every patient, and Commons Numbers takes twice as long. */
public final class OrderStatistics {
    private OrderStatistics() {}

    /** Reorders {@code x[from, to)} so that nothing before position k is larger than x[k], nor after it smaller. */
    public static void select(double[] x, int from, int to, int k) {
        int low = from;
        int high = to;
        while (high - low > 1) {
            int last = high - 1;
            // The values arrive in no useful order, so the one at k is as good a pivot as any.
            swap(x, k, last);
            double pivot = x[last];
            int smaller = moveBelow(x, low, last, pivot);
            swap(x, smaller, last);
            if (k < smaller) {
                high = smaller;
            } else if (k == smaller) {
                return;
            } else if (smaller > low) {
                low = smaller + 1;
            } else {
                // The pivot was the least value: pass over its ties at once, or they would cost a pass each.
                low = moveBelow(x, low + 1, high, Math.nextUp(pivot));
                if (k < low) {
                    return;
                }
            }
        }
    }

    /** Lomuto's partition without a branch, which random data would mispredict half the time. */
    private static int moveBelow(double[] x, int from, int to, double pivot) {
        int end = from;
        for (int i = from; i < to; i++) {
            double value = x[i];
            x[i] = x[end];
            x[end] = value;
            end += isBelow(value, pivot);
        }
        return end;
    }

    /** 1 if a is below b, else 0, from the sign of their difference; -0.0 counts as below 0.0. */
    public static int isBelow(double a, double b) {
        return (int) (Double.doubleToRawLongBits(a - b) >>> 63);
    }

    public static void swap(double[] x, int i, int j) {
        double swapped = x[i];
        x[i] = x[j];
        x[j] = swapped;
    }
}
