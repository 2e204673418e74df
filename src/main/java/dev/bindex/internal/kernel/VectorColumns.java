package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;

import jdk.incubator.vector.FloatVector;

/** Products with the columns of a {@link SingleMatrix}, {@link Projection#GROUP} at a time. */
final class VectorColumns {
    private VectorColumns() {}

    /** out = base + the group's products + shift. */
    static void project(
            float[][] columns, Projection coefficients, int first, float[] base, float shift, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        float[] x0 = columns[coefficients.column[first]];
        float[] x1 = columns[coefficients.column[first + 1]];
        float[] x2 = columns[coefficients.column[first + 2]];
        float[] x3 = columns[coefficients.column[first + 3]];
        float[] x4 = columns[coefficients.column[first + 4]];
        FloatVector b0 = FloatVector.broadcast(FLOATS, coefficients.value[first]);
        FloatVector b1 = FloatVector.broadcast(FLOATS, coefficients.value[first + 1]);
        FloatVector b2 = FloatVector.broadcast(FLOATS, coefficients.value[first + 2]);
        FloatVector b3 = FloatVector.broadcast(FLOATS, coefficients.value[first + 3]);
        FloatVector b4 = FloatVector.broadcast(FLOATS, coefficients.value[first + 4]);
        FloatVector added = FloatVector.broadcast(FLOATS, shift);
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            FloatVector even =
                    FLOAT.cast(FloatVector.fromArray(FLOATS, x0, i)).fma(b0, FloatVector.fromArray(FLOATS, base, i));
            FloatVector odd = FLOAT.cast(FloatVector.fromArray(FLOATS, x1, i)).mul(b1);
            even = FLOAT.cast(FloatVector.fromArray(FLOATS, x2, i)).fma(b2, even);
            odd = FLOAT.cast(FloatVector.fromArray(FLOATS, x3, i)).fma(b3, odd);
            even = FLOAT.cast(FloatVector.fromArray(FLOATS, x4, i)).fma(b4, even);
            FLOAT.cast(even.add(odd).add(added)).intoArray(out, i);
        }
    }

    /** Adds to five vectors of sums. Past the last column, that one stands in. */
    static void addProducts(float[][] columns, int first, float[] values, int rows, float[] sums, int at) {
        if (rows == 0) {
            return;
        }
        float[] x0 = columns[first];
        float[] x1 = columns[Math.min(first + 1, columns.length - 1)];
        float[] x2 = columns[Math.min(first + 2, columns.length - 1)];
        float[] x3 = columns[Math.min(first + 3, columns.length - 1)];
        float[] x4 = columns[Math.min(first + 4, columns.length - 1)];
        FloatVector sum0 = FloatVector.fromArray(FLOATS, sums, at);
        FloatVector sum1 = FloatVector.fromArray(FLOATS, sums, at + FLOAT_WIDTH);
        FloatVector sum2 = FloatVector.fromArray(FLOATS, sums, at + 2 * FLOAT_WIDTH);
        FloatVector sum3 = FloatVector.fromArray(FLOATS, sums, at + 3 * FLOAT_WIDTH);
        FloatVector sum4 = FloatVector.fromArray(FLOATS, sums, at + 4 * FLOAT_WIDTH);
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            FloatVector value = FloatVector.fromArray(FLOATS, values, i);
            sum0 = FLOAT.cast(FloatVector.fromArray(FLOATS, x0, i)).fma(value, sum0);
            sum1 = FLOAT.cast(FloatVector.fromArray(FLOATS, x1, i)).fma(value, sum1);
            sum2 = FLOAT.cast(FloatVector.fromArray(FLOATS, x2, i)).fma(value, sum2);
            sum3 = FLOAT.cast(FloatVector.fromArray(FLOATS, x3, i)).fma(value, sum3);
            sum4 = FLOAT.cast(FloatVector.fromArray(FLOATS, x4, i)).fma(value, sum4);
        }
        FLOAT.cast(sum0).intoArray(sums, at);
        FLOAT.cast(sum1).intoArray(sums, at + FLOAT_WIDTH);
        FLOAT.cast(sum2).intoArray(sums, at + 2 * FLOAT_WIDTH);
        FLOAT.cast(sum3).intoArray(sums, at + 3 * FLOAT_WIDTH);
        FLOAT.cast(sum4).intoArray(sums, at + 4 * FLOAT_WIDTH);
    }
}
