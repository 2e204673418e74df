package dev.bindex.internal.numeric;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/** Rows parted by equal keys. Parts are numbered from 0, in the order of their first rows. Immutable. */
public final class Partition {
    private final int[] partOf;
    private final int[] firstRow;
    private final int[] size;

    private Partition(int[] partOf, int[] firstRow) {
        this.partOf = partOf;
        this.firstRow = firstRow;
        size = new int[firstRow.length];
        for (int part : partOf) {
            size[part]++;
        }
    }

    public static Partition of(long[] keys) {
        int[] slots = new int[4 * Integer.highestOneBit(keys.length + 1)];
        int[] partOf = new int[keys.length];
        int[] firstRow = new int[keys.length];
        int count = 0;
        for (int row = 0; row < keys.length; row++) {
            int slot = (int) scramble(keys[row]) & (slots.length - 1);
            while (slots[slot] != 0 && keys[firstRow[slots[slot] - 1]] != keys[row]) {
                slot = (slot + 1) & (slots.length - 1);
            }
            if (slots[slot] == 0) {
                firstRow[count++] = row;
                slots[slot] = count;
            }
            partOf[row] = slots[slot] - 1;
        }
        return new Partition(partOf, Arrays.copyOf(firstRow, count));
    }

    public static Partition of(double[] values) {
        long[] keys = new long[values.length];
        for (int row = 0; row < keys.length; row++) {
            keys[row] = Double.doubleToLongBits(values[row]);
        }
        return of(keys);
    }

    /** SplitMix64's finaliser: a one-to-one map under which sums of different keys hardly ever agree. */
    public static long scramble(long key) {
        long bits = (key ^ (key >>> 30)) * 0xBF58476D1CE4E5B9L;
        bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
        return bits ^ (bits >>> 31);
    }

    /** The rows parted by both. */
    public Partition and(Partition other) {
        long[] keys = new long[rows()];
        for (int row = 0; row < keys.length; row++) {
            keys[row] = (long) partOf[row] * other.count() + other.partOf[row];
        }
        return of(keys);
    }

    public int rows() {
        return partOf.length;
    }

    public int count() {
        return firstRow.length;
    }

    /** The rows that are not the first of their part. */
    public int repeats() {
        return rows() - count();
    }

    public int partOf(int row) {
        return partOf[row];
    }

    public int firstRow(int part) {
        return firstRow[part];
    }

    public int size(int part) {
        return size[part];
    }

    public int largest() {
        int largest = 0;
        for (int each : size) {
            largest = Math.max(largest, each);
        }
        return largest;
    }

    /** The first part's rows, then the second's, and so on. */
    public int[] rowsInOrder() {
        int[] next = new int[count()];
        for (int part = 1; part < next.length; part++) {
            next[part] = next[part - 1] + size[part - 1];
        }
        int[] order = new int[rows()];
        for (int row = 0; row < order.length; row++) {
            order[next[partOf[row]]++] = row;
        }
        return order;
    }

    /** The sum of each part's values. */
    public double[] sums(double[] values) {
        double[] sums = new double[count()];
        for (int row = 0; row < values.length; row++) {
            sums[partOf[row]] += values[row];
        }
        return sums;
    }

    /** The ordered pairs of rows that share a part. */
    public double pairs() {
        double pairs = 0;
        for (int each : size) {
            pairs += each * (each - 1.0);
        }
        return pairs;
    }

    /** How many rows differ from the first of their part in some other label. */
    public int mismatches(IntUnaryOperator label) {
        int mismatches = 0;
        for (int row = 0; row < partOf.length; row++) {
            mismatches += label.applyAsInt(row) == label.applyAsInt(firstRow[partOf[row]]) ? 0 : 1;
        }
        return mismatches;
    }
}
