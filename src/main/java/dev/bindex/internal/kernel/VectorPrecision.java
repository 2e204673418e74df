package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.WIDTH;
import static jdk.incubator.vector.VectorOperators.D2F;
import static jdk.incubator.vector.VectorOperators.F2D;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;

/** Passes between single and double precision, over whole blocks. The doubles may start anywhere in their array. */
public final class VectorPrecision {
    /** As many floats as a vector has doubles. */
    private static final VectorSpecies<Float> HALVES =
            VectorSpecies.of(float.class, VectorShape.forBitSize(WIDTH * Float.SIZE));

    private static final Class<? extends FloatVector> HALF =
            FloatVector.zero(HALVES).getClass();

    private VectorPrecision() {}

    public static void narrow(double[] values, int from, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        for (int i = 0; i < rows; i += WIDTH) {
            HALF.cast(EXACT.cast(DoubleVector.fromArray(DOUBLES, values, from + i))
                            .convertShape(D2F, HALVES, 0))
                    .intoArray(out, i);
        }
    }

    public static void widen(float[] values, int rows, double[] out, int from) {
        if (rows == 0) {
            return;
        }
        for (int i = 0; i < rows; i += WIDTH) {
            EXACT.cast(HALF.cast(FloatVector.fromArray(HALVES, values, i)).convertShape(F2D, DOUBLES, 0))
                    .intoArray(out, from + i);
        }
    }

    /** Writes a column to its place in a chunk of a {@link RowMatrix} that has so many. */
    static void widenColumn(float[] column, int columns, double[] chunk, int start) {
        for (int i = 0; i < column.length; i += WIDTH) {
            EXACT.cast(HALF.cast(FloatVector.fromArray(HALVES, column, i)).convertShape(F2D, DOUBLES, 0))
                    .intoArray(chunk, start + RowMatrix.position(i, 0, columns));
        }
    }

    /** Adds a b, element by element. */
    public static void addProducts(float[] a, float[] b, int rows, double[] sums, int from) {
        if (rows == 0) {
            return;
        }
        for (int i = 0; i < rows; i += WIDTH) {
            FloatVector product =
                    HALF.cast(FloatVector.fromArray(HALVES, a, i)).mul(FloatVector.fromArray(HALVES, b, i));
            EXACT.cast(HALF.cast(product).convertShape(F2D, DOUBLES, 0))
                    .add(DoubleVector.fromArray(DOUBLES, sums, from + i))
                    .intoArray(sums, from + i);
        }
    }

    /** The sum, in double precision. */
    static double sum(float[] values, int rows, double[] lanes) {
        if (rows == 0) {
            return 0;
        }
        DoubleVector sum0 = DoubleVector.zero(DOUBLES);
        DoubleVector sum1 = sum0;
        for (int i = 0; i < rows; i += 2 * WIDTH) {
            sum0 = EXACT.cast(
                            HALF.cast(FloatVector.fromArray(HALVES, values, i)).convertShape(F2D, DOUBLES, 0))
                    .add(sum0);
            sum1 = EXACT.cast(HALF.cast(FloatVector.fromArray(HALVES, values, i + WIDTH))
                            .convertShape(F2D, DOUBLES, 0))
                    .add(sum1);
        }
        EXACT.cast(sum0).add(sum1).intoArray(lanes, 0);
        return Lanes.sum(lanes, 0);
    }
}
