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

/**
 * Finds {@link CurveStatistics} cheaply: single-precision indices, rounded to the cells of a grid, and fixed-point
 * weights and responses. The result is still a fixed function of beta and m, which is all that the correction needs.
 */
final class GridPass {
    /** All the weights together, and the responses at the freeze, fit 31 bits with room to spare. */
    private static final double WEIGHT_UNITS = 0x1p30;

    private static final double RESPONSE_UNITS = 0x1p29;

    private final Kernels kernels;
    private final ChunkTeam team;
    private final IndexDesign term;
    private final SplineBasis basis;
    private final RowMatrix shape;
    private final float[][] x;
    private final int cellsPerInterval;
    private final double weightUnit;
    private final double responseUnit;
    private final long[][] weight;
    private final long[][] packed;
    private final float[] coefficients;
    private final double[] moments;
    private final CellGrid[] grids = new CellGrid[ChunkTeam.MAX_WORKERS];
    private final ChunkTeam.Task task = this::passChunk;

    /** The responses only set the fixed-point scale; {@link #setResponse} gives the ones that count. */
    GridPass(
            ChainContext context,
            IndexDesign term,
            int cellsPerInterval,
            double[][] rowWeight,
            double[][] typicalResponse) {
        DistinctRows rows = term.distinctRows();
        this.cellsPerInterval = cellsPerInterval;
        kernels = context.kernels();
        team = context.team();
        this.term = term;
        basis = context.design().basis();
        shape = rows.matrix();
        x = rows.floats();
        weightUnit = totalSize(rowWeight) / WEIGHT_UNITS;
        responseUnit = totalSize(typicalResponse) / RESPONSE_UNITS;
        weight = new long[x.length][];
        packed = new long[x.length][];
        for (int chunk = 0; chunk < x.length; chunk++) {
            weight[chunk] = new long[rowWeight[chunk].length];
            packed[chunk] = new long[rowWeight[chunk].length];
            for (int i = 0; i < weight[chunk].length; i++) {
                weight[chunk][i] = Math.round(rowWeight[chunk][i] / weightUnit);
            }
        }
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

    void setResponse(int chunk, double[] response) {
        kernels.pack(weight[chunk], response, 1 / responseUnit, shape.rowsIn(chunk), packed[chunk]);
    }

    void compute(double[] beta, double precision, CurveStatistics out) {
        double scale = cellsPerInterval * basis.positionScale() / term.indexSd(beta);
        for (int j = 0; j < coefficients.length; j++) {
            coefficients[j] = (float) (scale * beta[j]);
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
        kernels.projectToCells(
                x[chunk], coefficients.length, coefficients, grid.lastCell() / 2f, grid.lastCell(), rows, work.cells);
        grid.add(work.cells, packed[chunk], rows);
    }
}
