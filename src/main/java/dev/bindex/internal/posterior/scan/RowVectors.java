package dev.bindex.internal.posterior.scan;

import java.nio.DoubleBuffer;
import java.util.Arrays;

/** Arrays with a value for each row. */
public final class RowVectors {
    private RowVectors() {}

    public static double[] filled(int size, double value) {
        double[] values = new double[size];
        Arrays.fill(values, value);
        return values;
    }

    /** The values of some rows, which are in rising order. */
    public static double[] pick(DoubleBuffer column, int[] rows) {
        double[] picked = new double[rows.length];
        if (rows.length == column.limit()) {
            column.get(0, picked);
        } else {
            for (int i = 0; i < rows.length; i++) {
                picked[i] = column.get(rows[i]);
            }
        }
        return picked;
    }

    public static void multiply(double[] values, double[] factors) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factors[i];
        }
    }

    public static double[] product(double[] a, double[] b) {
        double[] product = a.clone();
        multiply(product, b);
        return product;
    }
}
