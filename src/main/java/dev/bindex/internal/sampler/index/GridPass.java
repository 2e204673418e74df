package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.CellGrid;
import dev.bindex.internal.kernel.CoarseMatrix;
import dev.bindex.internal.kernel.GridKernels;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Projection;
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
 * Finds {@link CurveStatistics} cheaply: indices from 16-bit covariates, rounded to the cells of a grid, and fixed-point
 * weights and responses. The result is still a fixed function of beta and m, which is all that the correction needs.
 */
final class GridPass {
    /** All the weights together, and the responses at the freeze with a shift of 1, fit 31 bits with room to spare. */
    private static final double WEIGHT_UNITS = 0x1p30;

    private static final double RESPONSE_UNITS = 0x1p29;

    private final GridKernels kernels;
    private final ChunkTeam team;

    private final SplineBasis basis;
    private final DistinctRows distinct;
    private final RowMatrix shape;
    private final CoarseMatrix x;
    private final int cellsPerInterval;
    private final double weightUnit;
    private final double responseUnit;
    private final long[][] packed;
    private final float @Nullable [][] keptCells;
    private final double[] scaled;
    private final Projection coefficients;
    private final double[] moments;

    /** By worker and block. */
    private final CellGrid[][] grids = new CellGrid[ChunkTeam.MAX_WORKERS][];

    private final ChunkTeam.Task task = this::passChunk;
    private float centreCell;

    /** The responses only set the fixed-point scale; {@link #setResponse} gives the ones that count. */
    GridPass(
            ChainContext context,
            IndexDesign term,
            int cellsPerInterval,
            double[][] rowWeight,
            double[][] typicalResponse,
            boolean keepCells) {
        distinct = term.distinctRows();
        this.cellsPerInterval = cellsPerInterval;
        kernels = context.kernels().grid();
        team = context.team();

        basis = context.design().basis();
        shape = distinct.matrix();
        x = shape.coarse();
        weightUnit = totalSize(rowWeight) / WEIGHT_UNITS;
        responseUnit = (totalSize(typicalResponse) + totalSize(rowWeight)) / RESPONSE_UNITS;
        packed = new long[shape.chunks()][];
        for (int chunk = 0; chunk < packed.length; chunk++) {
            packed[chunk] = new long[rowWeight[chunk].length];
            setWeight(chunk, rowWeight[chunk]);
        }
        keptCells = keepCells
                ? Arrays.stream(rowWeight).map(chunk -> new float[chunk.length]).toArray(float[][]::new)
                : null;
        scaled = new double[shape.columns()];
        coefficients = new Projection(scaled.length);
        moments = new double[Kernels.MOMENTS * basis.intervals()];
        grids[0] = newGrids();
    }

    private CellGrid[] newGrids() {
        CellGrid[] byBlock = new CellGrid[distinct.blocks()];
        Arrays.setAll(byBlock, block -> new CellGrid(basis.intervals(), cellsPerInterval));
        return byBlock;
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

    private void setWeight(int chunk, double[] values) {
        double scale = 1 / weightUnit;
        for (int i = 0, rows = shape.rowsIn(chunk); i < rows; i++) {
            packed[chunk][i] = (long) (values[i] * scale + 0.5);
        }
    }

    void setResponse(int chunk, double[] response) {
        kernels.pack(response, 1 / responseUnit, shape.rowsIn(chunk), packed[chunk]);
    }

    /** Each row's cell in the last pass, if this was made to keep them. */
    float[][] cells() {
        return Objects.requireNonNull(keptCells);
    }

    int cellsPerInterval() {
        return cellsPerInterval;
    }

    /** The statistics at the index u = slope * x'beta + shift. */
    void compute(double[] beta, double slope, double shift, double precision, CurveStatistics out) {
        double cellsPerIndex = cellsPerInterval * basis.positionScale();
        centreCell = (float) (grids[0][0].lastCell() / 2.0 + cellsPerIndex * shift);
        for (int j = 0; j < scaled.length; j++) {
            scaled[j] = beta[j] * x.unit(j);
        }
        coefficients.set(cellsPerIndex * slope, scaled, scaled.length);
        team.run(task, packed.length);
        for (int block = 0; block < grids[0].length; block++) {
            for (int worker = 1; packed.length > 1 && worker < grids.length; worker++) {
                if (grids[worker] != null) {
                    grids[0][block].absorb(grids[worker][block]);
                }
            }
            grids[0][block].drainMoments(kernels, precision * weightUnit, precision * responseUnit, moments);
            out.take(block, distinct.code(block), basis, moments);
        }
    }

    private void passChunk(int chunk, Workspace work) {
        if (grids[work.worker] == null) {
            grids[work.worker] = newGrids();
        }
        CellGrid grid = grids[work.worker][distinct.blockOf(chunk)];
        int rows = shape.rowsIn(chunk);
        float[] cell = keptCells == null ? work.floatRows : keptCells[chunk];
        kernels.findCells(x.chunk(chunk), coefficients, centreCell, grid, RowMatrix.padded(rows), cell);
        grid.add(cell, packed[chunk], rows);
    }
}
