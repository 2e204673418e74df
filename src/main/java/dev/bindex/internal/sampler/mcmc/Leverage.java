package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.design.IndexGuard;
import dev.bindex.internal.kernel.CellGrid;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.CoarseMatrix;
import dev.bindex.internal.kernel.GridKernels;
import dev.bindex.internal.kernel.Projection;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.state.IndexParameters;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Says whether an {@link IndexGuard} allows a direction and a window. A patient's leverage is the share of their own outcome in the
 * least-squares curve at their index, which is rounded to a grid. It allocates nothing once built.
 */
final class Leverage {
    private static final int CELLS_PER_INTERVAL = 8;
    /** A curve that would need coefficients of many times the errors' sd to reach a patient does not count. */
    private static final double RIDGE = 0.02;

    private final IndexDesign index;
    private final IndexGuard guard;
    private final GridKernels kernels;
    private final SplineBasis basis;
    private final CellGrid grid;
    private final double cellsPerIndex;
    private final double[] scaled;
    private final Projection direction;
    private final float[] cellOfRow = new float[RowMatrix.CHUNK];
    /** Its length is a power of two, for the mask. */
    private final float[] cellWeight;

    /** For each cell, the free splines' values there, and the first of the four that need not be 0. */
    private final double[][] splines;

    private final int[] firstSpline;
    private final Cholesky gram;
    private final double[] solved;

    Leverage(ChainContext context, IndexDesign index, IndexGuard guard) {
        this.index = index;
        this.guard = guard;
        kernels = context.kernels().grid();
        basis = context.design().basis();
        grid = new CellGrid(basis.intervals(), CELLS_PER_INTERVAL);
        cellsPerIndex = CELLS_PER_INTERVAL * basis.positionScale();
        scaled = new double[index.dimension()];
        direction = new Projection(scaled.length);
        cellWeight = new float[2 * Integer.highestOneBit(grid.lastCell())];
        int tied = guard.ends().tied();
        int free = basis.size() - 2 * tied;
        splines = new double[grid.lastCell() + 1][];
        Arrays.setAll(splines, cell -> freeSplines(cell));
        firstSpline = new int[splines.length];
        Arrays.setAll(
                firstSpline, cell -> Math.max(0, Math.min(free - SplineBasis.BAND, cell / CELLS_PER_INTERVAL - tied)));
        gram = new Cholesky(free, false);
        solved = new double[free];
    }

    private double[] freeSplines(int cell) {
        double[] values = new double[basis.size()];
        basis.addValues((cell + 0.5) / CELLS_PER_INTERVAL, 1, values, 0);
        int tied = guard.ends().tied();
        return IntStream.range(tied, values.length - tied)
                .mapToDouble(spline -> {
                    double[] curve = new double[values.length];
                    curve[spline] = 1;
                    guard.ends().tie(curve, 1);
                    return SmallVectors.dot(values, curve);
                })
                .toArray();
    }

    boolean allows(IndexParameters at) {
        double sd = index.indexSd(at.beta);
        if (guard.exempts(at.beta, sd)) {
            return true;
        }
        if (guard.bars(at.beta)) {
            return false;
        }
        double limit = guard.mostLeverage(at.beta);
        if (limit >= 1) {
            return true;
        }
        weighCells(at, at.zoom / sd);
        factorGram();
        for (int cell = 0; cell < splines.length; cell++) {
            // The patients of a cell share a leverage of at most 1.
            if (cellWeight[cell] > 0 && cellWeight[cell] * limit < 1) {
                SmallVectors.copy(splines[cell], solved);
                gram.solveLower(solved);
                if (SmallVectors.dot(solved, solved) > limit) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Takes from one curve its least-squares line over the patients. */
    void removeLine(IndexParameters at) {
        weighCells(at, at.zoom / index.indexSd(at.beta));
        int tied = guard.ends().tied();
        double total = 0;
        double sum = 0;
        double squares = 0;
        double values = 0;
        double products = 0;
        for (int cell = 0; cell < splines.length; cell++) {
            double u = (cell - grid.lastCell() / 2.0) / cellsPerIndex;
            double value = 0;
            for (int j = firstSpline[cell]; j < firstSpline[cell] + SplineBasis.BAND; j++) {
                value += splines[cell][j] * at.gamma[tied + j];
            }
            total += cellWeight[cell];
            sum += cellWeight[cell] * u;
            squares += cellWeight[cell] * u * u;
            values += cellWeight[cell] * value;
            products += cellWeight[cell] * u * value;
        }
        double slope = (products - sum * values / total) / (squares - sum * sum / total + RIDGE);
        for (int j = 0; j < at.gamma.length; j++) {
            at.gamma[j] -= values / total + slope * (basis.centre(j) - sum / total);
        }
    }

    private void weighCells(IndexParameters at, double slope) {
        CoarseMatrix x = index.covariates().coarse();
        for (int j = 0; j < scaled.length; j++) {
            scaled[j] = at.beta[j] * x.unit(j);
        }
        direction.set(cellsPerIndex * slope, scaled, scaled.length);
        float centre = (float) (grid.lastCell() / 2.0 + cellsPerIndex * at.shift());
        float[] sums = cellWeight;
        int mask = sums.length - 1;
        Arrays.fill(sums, 0);
        for (int chunk = 0; chunk < guard.weight().length; chunk++) {
            float[] weight = guard.weight()[chunk];
            kernels.findCells(x.chunk(chunk), direction, centre, grid, RowMatrix.padded(weight.length), cellOfRow);
            for (int i = 0; i < weight.length; i++) {
                sums[Float.floatToRawIntBits(cellOfRow[i]) & mask] += weight[i];
            }
        }
    }

    private void factorGram() {
        double[] matrix = gram.matrix();
        int size = solved.length;
        Arrays.fill(matrix, 0);
        for (int j = 0; j < size; j++) {
            matrix[j * size + j] = RIDGE;
        }
        for (int cell = 0; cell < splines.length; cell++) {
            double[] values = splines[cell];
            int first = firstSpline[cell];
            for (int i = first; cellWeight[cell] > 0 && i < first + SplineBasis.BAND; i++) {
                for (int j = first; j <= i; j++) {
                    matrix[i * size + j] += cellWeight[cell] * values[i] * values[j];
                }
            }
        }
        gram.factor();
    }
}
