package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.CellSlopes;
import dev.bindex.internal.kernel.CoarseMatrix;
import dev.bindex.internal.kernel.GridKernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.term.ArmCoding;
import java.util.Arrays;

/**
 * The gradient of a normal log likelihood in the coefficients of an index. It is rough, in 16 bits and on a grid:
 * it only steers a Hamiltonian trajectory, whose end is judged without it.
 */
final class GradientPass {
    /** Places the rows, and gives the statistics from which the caller finds the curve. */
    final GridPass grid;

    private final GridKernels kernels;
    private final ChunkTeam team;
    private final RowMatrix shape;
    private final CoarseMatrix x;
    private final DistinctRows distinct;

    /** For each block, of the one curve that its rows follow. */
    private final CellSlopes[] slopes;

    private final double[] blockCurve;
    private final float[][] weight;
    private final float[][] response;
    private final double[][] chunkGradient;
    private final ChunkTeam.Task task = this::passChunk;

    GradientPass(ChainContext context, IndexDesign term, GridPass grid, double[][] rowWeight) {
        this.grid = grid;
        kernels = context.kernels().grid();
        team = context.team();
        distinct = term.distinctRows();
        shape = distinct.matrix();
        x = shape.coarse();
        slopes = new CellSlopes[distinct.blocks()];
        Arrays.setAll(slopes, block -> new CellSlopes(context.design().basis(), grid.cellsPerInterval()));
        blockCurve = new double[context.design().basis().size()];
        weight = new float[shape.chunks()][];
        response = new float[shape.chunks()][];
        for (int chunk = 0; chunk < weight.length; chunk++) {
            weight[chunk] = new float[rowWeight[chunk].length];
            response[chunk] = new float[rowWeight[chunk].length];
            narrow(chunk, rowWeight[chunk], weight[chunk]);
        }
        chunkGradient = new double[shape.chunks()][shape.columns()];
    }

    /** Whatever lies past the chunk's last row in the values is dropped. */
    private void narrow(int chunk, double[] values, float[] out) {
        kernels.narrow(values, out.length, out);
        Arrays.fill(out, shape.rowsIn(chunk), out.length, 0);
    }

    /** Sets the responses here and in the grid. */
    void setResponse(int chunk, double[] values) {
        grid.setResponse(chunk, values);
        narrow(chunk, values, response[chunk]);
    }

    /** The gradient in a, where u = x'a + shift is the index of the grid's last pass, under this curve. */
    void compute(double[] gamma, double precision, double[] out) {
        for (int block = 0; block < slopes.length; block++) {
            ArmCoding.combine(distinct.code(block), gamma, blockCurve);
            slopes[block].setCurve(kernels, blockCurve);
        }
        team.run(task, weight.length);
        Arrays.fill(out, 0);
        for (double[] part : chunkGradient) {
            for (int j = 0; j < part.length; j++) {
                out[j] += precision * x.unit(j) * part[j];
            }
        }
    }

    private void passChunk(int chunk, Workspace work) {
        int rows = weight[chunk].length;
        slopes[distinct.blockOf(chunk)].scores(
                kernels, grid.cells()[chunk], weight[chunk], response[chunk], rows, work.floatRows, work.intRows);
        kernels.transposeTimes(x.chunk(chunk), work.floatRows, rows, chunkGradient[chunk], work.floatLanes);
    }
}
