package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.CellGrid;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds {@link CurveStatistics} cheaply: single-precision indices, rounded to the cells of a grid, and fixed-point
 * weights and responses. The result is still a fixed function of beta and m, which is all that the correction needs.
 */
final class GridPass {
    /** All the weights together, and the responses at the freeze with a shift of 1, fit 31 bits with room to spare. */
    private static final double WEIGHT_UNITS = 0x1p30;

    private static final double RESPONSE_UNITS = 0x1p29;

    /** Below this share of non-zero coefficients, a pass for each beats one over all the columns. */
    private static final double SPARSE_SHARE = 0.25;

    private static final float[] ONE = {1};

    private final Kernels kernels;
    private final ChunkTeam team;

    private final SplineBasis basis;
    private final RowMatrix shape;
    private final float[][] x;
    private final int cellsPerInterval;
    private final double weightUnit;
    private final double responseUnit;
    private final long[][] weight;
    private final long[][] packed;
    private final float @Nullable [][] keptCells;
    private final float[] coefficients;
    private final double[] moments;
    private final CellGrid[] grids = new CellGrid[ChunkTeam.MAX_WORKERS];
    private final ChunkTeam.Task task = this::passChunk;
    private float centreCell;
    private int nonZeros;

    /** The responses only set the fixed-point scale; {@link #setResponse} gives the ones that count. */
    GridPass(
            ChainContext context,
            IndexDesign term,
            int cellsPerInterval,
            double[][] rowWeight,
            double[][] typicalResponse,
            boolean keepCells) {
        DistinctRows rows = term.distinctRows();
        this.cellsPerInterval = cellsPerInterval;
        kernels = context.kernels();
        team = context.team();

        basis = context.design().basis();
        shape = rows.matrix();
        x = rows.floats();
        weightUnit = totalSize(rowWeight) / WEIGHT_UNITS;
        responseUnit = (totalSize(typicalResponse) + totalSize(rowWeight)) / RESPONSE_UNITS;
        weight = new long[x.length][];
        packed = new long[x.length][];
        for (int chunk = 0; chunk < x.length; chunk++) {
            weight[chunk] = new long[rowWeight[chunk].length];
            packed[chunk] = new long[rowWeight[chunk].length];
            setWeight(chunk, rowWeight[chunk]);
        }
        keptCells = keepCells
                ? Arrays.stream(rowWeight).map(chunk -> new float[chunk.length]).toArray(float[][]::new)
                : null;
        coefficients = new float[shape.columns()];
        moments = new double[Kernels.MOMENTS * basis.intervals()];
        grids[0] = new CellGrid(basis.intervals(), cellsPerInterval);
    }

    private static double totalSize(double[][] values) {
        double sum = 1e-100;
        for (double[] chunk : values) {
            for (double value : chunk) {
                sum += Math.abs(value);
            }
        }
        return sum;
    }

    /** It takes effect with the next {@link #setResponse}. */
    void setWeight(int chunk, double[] values) {
        double scale = 1 / weightUnit;
        for (int i = 0, rows = shape.rowsIn(chunk); i < rows; i++) {
            weight[chunk][i] = (long) (values[i] * scale + 0.5);
        }
    }

    void setResponse(int chunk, double[] response) {
        kernels.pack(weight[chunk], response, 1 / responseUnit, shape.rowsIn(chunk), packed[chunk]);
    }

    int cellsPerInterval() {
        return cellsPerInterval;
    }

    /** Each row's cell in the last pass, if this was made to keep them. */
    float[][] cells() {
        return Objects.requireNonNull(keptCells);
    }

    /** The statistics at the index u = slope * x'beta + shift. */
    void compute(double[] beta, double slope, double shift, double precision, CurveStatistics out) {
        double cellsPerIndex = cellsPerInterval * basis.positionScale();
        double scale = cellsPerIndex * slope;
        centreCell = (float) (grids[0].lastCell() / 2.0 + cellsPerIndex * shift);
        nonZeros = 0;
        for (int j = 0; j < coefficients.length; j++) {
            coefficients[j] = (float) (scale * beta[j]);
            nonZeros += beta[j] == 0 ? 0 : 1;
        }
        team.run(task, x.length);
        for (int worker = 1; x.length > 1 && worker < grids.length; worker++) {
            if (grids[worker] != null) {
                grids[0].absorb(grids[worker]);
            }
        }
        grids[0].drainMoments(precision * weightUnit, precision * responseUnit, moments);
        basis.toCrossProducts(moments, out.gram, out.b);
    }

    private void passChunk(int chunk, Workspace work) {
        if (grids[work.worker] == null) {
            grids[work.worker] = new CellGrid(basis.intervals(), cellsPerInterval);
        }
        CellGrid grid = grids[work.worker];
        int rows = shape.rowsIn(chunk);
        float[] cells = keptCells == null ? work.cells : keptCells[chunk];
        if (nonZeros < SPARSE_SHARE * coefficients.length) {
            Arrays.fill(work.floatRows, 0, RowMatrix.padded(rows), 0);
            for (int j = 0; j < coefficients.length; j++) {
                if (coefficients[j] != 0) {
                    kernels.addColumn(x[chunk], coefficients.length, j, coefficients[j], rows, work.floatRows);
                }
            }
            kernels.projectToCells(work.floatRows, 1, ONE, centreCell, grid.lastCell(), rows, cells);
        } else {
            kernels.projectToCells(
                    x[chunk], coefficients.length, coefficients, centreCell, grid.lastCell(), rows, cells);
        }
        grid.add(cells, packed[chunk], rows);
    }
}
