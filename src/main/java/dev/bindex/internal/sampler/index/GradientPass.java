package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.CellSlopes;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import java.util.Arrays;

/**
 * The gradient of a normal log likelihood in the coefficients of an index. It is rough, in single precision and on a
 * grid: it only steers a Hamiltonian trajectory, whose end is judged without it.
 */
final class GradientPass {
    /** Places the rows, and gives the statistics from which the caller finds the curve. */
    final GridPass grid;

    private final Kernels kernels;
    private final ChunkTeam team;
    private final RowMatrix shape;
    private final float[][] x;
    private final CellSlopes slopes;
    private final float[][] weight;
    private final float[][] response;
    private final float[][] chunkGradient;
    private final ChunkTeam.Task task = this::passChunk;

    GradientPass(ChainContext context, IndexDesign term, GridPass grid, double[][] rowWeight) {
        this.grid = grid;
        kernels = context.kernels();
        team = context.team();
        shape = term.distinctRows().matrix();
        x = term.distinctRows().floats();
        slopes = new CellSlopes(context.design().basis(), grid.cellsPerInterval());
        weight = new float[x.length][];
        response = new float[x.length][];
        for (int chunk = 0; chunk < x.length; chunk++) {
            weight[chunk] = new float[rowWeight[chunk].length];
            response[chunk] = new float[rowWeight[chunk].length];
            narrow(rowWeight[chunk], shape.rowsIn(chunk), weight[chunk]);
        }
        chunkGradient = new float[x.length][shape.columns()];
    }

    private static void narrow(double[] values, int rows, float[] out) {
        for (int i = 0; i < rows; i++) {
            out[i] = (float) values[i];
        }
    }

    void setWeight(int chunk, double[] values) {
        grid.setWeight(chunk, values);
        narrow(values, shape.rowsIn(chunk), weight[chunk]);
    }

    /** Sets the responses here and in the grid. */
    void setResponse(int chunk, double[] values) {
        grid.setResponse(chunk, values);
        narrow(values, shape.rowsIn(chunk), response[chunk]);
    }

    /** The gradient in a, where u = x'a + shift is the index of the grid's last pass, under this curve. */
    void compute(double[] gamma, double precision, double[] out) {
        slopes.setCurve(gamma);
        team.run(task, x.length);
        Arrays.fill(out, 0);
        for (float[] part : chunkGradient) {
            for (int j = 0; j < part.length; j++) {
                out[j] += precision * part[j];
            }
        }
    }

    private void passChunk(int chunk, Workspace work) {
        int rows = RowMatrix.padded(shape.rowsIn(chunk));
        slopes.scores(grid.cells()[chunk], weight[chunk], response[chunk], rows, work.floatRows);
        kernels.transposeTimes(x[chunk], shape.columns(), work.floatRows, rows, chunkGradient[chunk], work.floatLanes);
    }
}
