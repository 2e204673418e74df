package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * One covariate's part of an {@link AdditiveTerm}. It is straight between its knots, and flat beyond them.
 *
 * @param covariate its column among the covariates that the term reads
 * @param knots two or more, rising, on the model's scale; never modified
 * @param first where its values at the knots start in the term's block
 */
@SuppressWarnings("ArrayRecordComponent") // Hot loops read it.
public record BrokenLine(int covariate, double[] knots, int first) implements Serializable {
    public int size() {
        return knots.length;
    }

    /** Where a value of the covariate lies, in knots from the first. */
    public double position(double value) {
        int found = Arrays.binarySearch(knots, value);
        int left = Math.max(0, Math.min(knots.length - 2, found < 0 ? -found - 2 : found));
        return left + Math.max(0, Math.min(1, (value - knots[left]) / (knots[left + 1] - knots[left])));
    }

    /** Whether it is 0 everywhere, in the term's block that starts at {@code values[offset]}. */
    public boolean isAbsent(double[] values, int offset) {
        for (int k = 0; k < knots.length; k++) {
            if (values[offset + first + k] != 0) {
                return false;
            }
        }
        return true;
    }

    /** Adds it to some rows, as {@link Kernels#addBrokenLine} does, unless it is absent. */
    public void addTo(double[] out, Kernels kernels, double[] positions, int rows, double[] values) {
        if (!isAbsent(values, 0)) {
            kernels.addBrokenLine(positions, rows, values, first, knots.length, out);
        }
    }
}
