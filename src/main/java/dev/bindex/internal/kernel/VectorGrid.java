package dev.bindex.internal.kernel;

import static dev.bindex.internal.kernel.Lanes.DOUBLES;
import static dev.bindex.internal.kernel.Lanes.EXACT;
import static dev.bindex.internal.kernel.Lanes.FLOAT;
import static dev.bindex.internal.kernel.Lanes.FLOATS;
import static dev.bindex.internal.kernel.Lanes.FLOAT_ROUNDER;
import static dev.bindex.internal.kernel.Lanes.FLOAT_WIDTH;
import static dev.bindex.internal.kernel.Lanes.INT;
import static dev.bindex.internal.kernel.Lanes.INTS;
import static dev.bindex.internal.kernel.Lanes.WIDTH;
import static jdk.incubator.vector.VectorOperators.ADD;
import static jdk.incubator.vector.VectorOperators.ASHR;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorSpecies;

/** The surrogate's passes on the Vector API. */
final class VectorGrid implements GridKernels {
    static final VectorGrid INSTANCE = new VectorGrid();

    private static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);
    private static final Class<? extends LongVector> LONG =
            LongVector.zero(LONGS).getClass();

    /** A lane's moments are rounded to one part in this many of a cell's unit, which leaves room for sums of 34 bits. */
    private static final double FINENESS = 0x1p17;

    private static final long FINE_ROUNDERS = WIDTH * Double.doubleToRawLongBits(Lanes.ROUNDER / FINENESS);

    private VectorGrid() {}

    @Override
    public void findCells(
            int[][] columns, Projection coefficients, float shift, CellGrid grid, int rows, float[] cell) {
        float[] base = Strip.zeros();
        int first = 0;
        for (; first + Projection.GROUP < coefficients.used; first += Projection.GROUP) {
            VectorCoarse.project(columns, coefficients, first, base, rows, cell);
            base = cell;
        }
        VectorCoarse.findCells(columns, coefficients, first, base, shift, grid.lastCell(), rows, cell);
    }

    @Override
    public void transposeTimes(int[][] columns, float[] values, int rows, double[] out, float[] lanes) {
        for (int first = 0; first < columns.length; first += Projection.GROUP) {
            VectorCoarse.products(columns, first, values, rows, lanes);
            for (int j = first; j < Math.min(columns.length, first + Projection.GROUP); j++) {
                out[j] = Lanes.sum(lanes, j - first);
            }
        }
    }

    @Override
    public void moments(CellGrid grid, double weightUnit, double responseUnit, double[] moments) {
        for (int j = 0; j < grid.intervals; j++) {
            weightMoments(grid, j, grid.cellsPerInterval, weightUnit / FINENESS, moments);
            responseMoments(grid, j, grid.cellsPerInterval, responseUnit / FINENESS, moments);
        }
    }

    /**
     * A whole number that is added to a rounder's bits becomes a double, and the other way round. The lanes are added as whole
     * numbers, since their order then cannot matter.
     */
    static void weightMoments(CellGrid grid, int interval, int count, double unit, double[] moments) {
        if (count == 0) {
            return;
        }
        long[] cells = grid.cells;
        double[] centres = grid.centres;
        int first = interval * count;
        DoubleVector rounder = DoubleVector.broadcast(DOUBLES, Lanes.ROUNDER);
        LongVector carrier = LongVector.broadcast(LONGS, Double.doubleToRawLongBits(Lanes.ROUNDER));
        DoubleVector sum0 = DoubleVector.zero(DOUBLES);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        DoubleVector sum4 = sum0;
        DoubleVector sum5 = sum0;
        DoubleVector sum6 = sum0;
        for (int k = 0; k < count; k += WIDTH) {
            LongVector bits = LONG.cast(LongVector.fromArray(LONGS, cells, first + k))
                    .and(ScalarGrid.WEIGHT_BITS)
                    .add(carrier);
            DoubleVector w = EXACT.cast(bits.reinterpretAsDoubles()).sub(rounder);
            DoubleVector t = EXACT.cast(DoubleVector.fromArray(DOUBLES, centres, k));
            DoubleVector t2 = t.mul(t);
            DoubleVector t3 = t2.mul(t);
            DoubleVector wt3 = w.mul(t3);
            sum0 = w.add(sum0);
            sum1 = w.fma(t, sum1);
            sum2 = w.fma(t2, sum2);
            sum3 = wt3.add(sum3);
            sum4 = wt3.fma(t, sum4);
            sum5 = wt3.fma(t2, sum5);
            sum6 = wt3.fma(t3, sum6);
        }
        DoubleVector fine = DoubleVector.broadcast(DOUBLES, Lanes.ROUNDER / FINENESS);
        int at = Kernels.MOMENTS * interval;
        moments[at] = unit
                * (double) (LONG.cast(EXACT.cast(sum0).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 1] = unit
                * (double) (LONG.cast(EXACT.cast(sum1).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 2] = unit
                * (double) (LONG.cast(EXACT.cast(sum2).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 3] = unit
                * (double) (LONG.cast(EXACT.cast(sum3).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 4] = unit
                * (double) (LONG.cast(EXACT.cast(sum4).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 5] = unit
                * (double) (LONG.cast(EXACT.cast(sum5).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 6] = unit
                * (double) (LONG.cast(EXACT.cast(sum6).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
    }

    /** Likewise. As one method, the two would be too large for C2 to keep their vectors in registers. */
    static void responseMoments(CellGrid grid, int interval, int count, double unit, double[] moments) {
        if (count == 0) {
            return;
        }
        long[] cells = grid.cells;
        double[] centres = grid.centres;
        int first = interval * count;
        DoubleVector rounder = DoubleVector.broadcast(DOUBLES, Lanes.ROUNDER);
        LongVector carrier = LongVector.broadcast(LONGS, Double.doubleToRawLongBits(Lanes.ROUNDER));
        DoubleVector sum0 = DoubleVector.zero(DOUBLES);
        DoubleVector sum1 = sum0;
        DoubleVector sum2 = sum0;
        DoubleVector sum3 = sum0;
        for (int k = 0; k < count; k += WIDTH) {
            LongVector bits = LONG.cast(LongVector.fromArray(LONGS, cells, first + k))
                    .lanewise(ASHR, Integer.SIZE)
                    .add(carrier);
            DoubleVector r = EXACT.cast(bits.reinterpretAsDoubles()).sub(rounder);
            DoubleVector t = EXACT.cast(DoubleVector.fromArray(DOUBLES, centres, k));
            DoubleVector t2 = t.mul(t);
            sum0 = r.add(sum0);
            sum1 = r.fma(t, sum1);
            sum2 = r.fma(t2, sum2);
            sum3 = r.mul(t).fma(t2, sum3);
        }
        DoubleVector fine = DoubleVector.broadcast(DOUBLES, Lanes.ROUNDER / FINENESS);
        int at = Kernels.MOMENTS * interval + 7;
        moments[at] = unit
                * (double) (LONG.cast(EXACT.cast(sum0).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 1] = unit
                * (double) (LONG.cast(EXACT.cast(sum1).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 2] = unit
                * (double) (LONG.cast(EXACT.cast(sum2).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
        moments[at + 3] = unit
                * (double) (LONG.cast(EXACT.cast(sum3).add(fine).reinterpretAsLongs())
                                .reduceLanes(ADD)
                        - FINE_ROUNDERS);
    }

    @Override
    public void pack(double[] response, double scale, int rows, long[] packed) {
        if (rows == 0) {
            return;
        }
        int whole = Lanes.whole(rows);
        DoubleVector factor = DoubleVector.broadcast(DOUBLES, scale);
        DoubleVector rounder = DoubleVector.broadcast(DOUBLES, Lanes.ROUNDER);
        LongVector weightBits = LongVector.broadcast(LONGS, ScalarGrid.WEIGHT_BITS);
        for (int i = 0; i < whole; i += WIDTH) {
            DoubleVector rounded =
                    EXACT.cast(DoubleVector.fromArray(DOUBLES, response, i)).fma(factor, rounder);
            LONG.cast(rounded.reinterpretAsLongs())
                    .lanewise(LSHL, Integer.SIZE)
                    .add(LONG.cast(LongVector.fromArray(LONGS, packed, i)).and(weightBits))
                    .intoArray(packed, i);
        }
        ScalarGrid.pack(response, scale, whole, rows, packed);
    }

    @Override
    public void narrow(double[] values, int rows, float[] out) {
        VectorPrecision.narrow(values, 0, rows, out);
    }

    @Override
    public void tabulate(
            double[] pieces, int interval, double valueScale, double slopeScale, int cells, CellSlopes slopes) {
        if (cells == 0) {
            return;
        }
        int at = 4 * interval;
        FloatVector c0 = FloatVector.broadcast(FLOATS, (float) (valueScale * pieces[at]));
        FloatVector c1 = FloatVector.broadcast(FLOATS, (float) (valueScale * pieces[at + 1]));
        FloatVector c2 = FloatVector.broadcast(FLOATS, (float) (valueScale * pieces[at + 2]));
        FloatVector c3 = FloatVector.broadcast(FLOATS, (float) (valueScale * pieces[at + 3]));
        FloatVector d0 = FloatVector.broadcast(FLOATS, (float) (slopeScale * pieces[at + 1]));
        FloatVector d1 = FloatVector.broadcast(FLOATS, (float) (2 * slopeScale * pieces[at + 2]));
        FloatVector d2 = FloatVector.broadcast(FLOATS, (float) (3 * slopeScale * pieces[at + 3]));
        FloatVector rounder = FloatVector.broadcast(FLOATS, FLOAT_ROUNDER);
        IntVector rounderBits = IntVector.broadcast(INTS, Float.floatToRawIntBits(FLOAT_ROUNDER));
        for (int k = 0; k < cells; k += FLOAT_WIDTH) {
            FloatVector t = FLOAT.cast(FloatVector.fromArray(FLOATS, slopes.centres, k));
            FloatVector slope = t.fma(d2, d1).fma(t, d0);
            FloatVector product = t.fma(c3, c2).fma(t, c1).fma(t, c0).fma(slope, rounder);
            IntVector lower = INT.cast(slope.add(rounder).reinterpretAsInts()).sub(rounderBits);
            INT.cast(INT.cast(product.reinterpretAsInts())
                            .lanewise(LSHL, Short.SIZE)
                            .add(lower))
                    .intoArray(slopes.table, interval * cells + k);
        }
    }

    @Override
    public void scores(
            int[] pairs, float slopeUnit, float productUnit, float[] weight, float[] response, int rows, float[] out) {
        if (rows == 0) {
            return;
        }
        FloatVector perSlope = FloatVector.broadcast(FLOATS, slopeUnit);
        FloatVector perProduct = FloatVector.broadcast(FLOATS, -productUnit);
        for (int i = 0; i < rows; i += FLOAT_WIDTH) {
            IntVector pair = INT.cast(IntVector.fromArray(INTS, pairs, i));
            FloatVector slope = FLOAT.cast(pair.lanewise(LSHL, Short.SIZE).convertShape(I2F, FLOATS, 0))
                    .mul(perSlope);
            FloatVector product = FLOAT.cast(pair.convertShape(I2F, FLOATS, 0)).mul(perProduct);
            FLOAT.cast(slope.fma(
                            FloatVector.fromArray(FLOATS, response, i),
                            product.mul(FloatVector.fromArray(FLOATS, weight, i))))
                    .intoArray(out, i);
        }
    }
}
