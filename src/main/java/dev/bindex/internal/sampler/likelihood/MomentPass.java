package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/** Finds {@link CurveStatistics} in full precision from each row's weight c^2 w and weighted response c w z. */
public final class MomentPass {
    public final double[][] weight;
    public final double[][] response;

    private final Kernels kernels;
    private final ChunkTeam team;
    private final DistinctRows rows;
    private final RowMatrix x;
    private final IndexDesign term;
    private final SplineBasis basis;
    private final ContrastEvaluator evaluator;
    private final double[][] chunkMoments;
    private final ChunkTeam.Task task = this::passChunk;
    private double @Nullable [][] knownPositions;

    /** Starts with zero weights and responses on these rows. */
    public MomentPass(ChainContext context, IndexDesign term, DistinctRows rows) {
        this.kernels = context.kernels();
        this.team = context.team();
        this.rows = rows;
        this.x = rows.matrix();
        this.term = term;
        basis = context.design().basis();
        evaluator = new ContrastEvaluator(kernels, x.columns(), basis.size());
        weight = x.newVector();
        response = x.newVector();
        chunkMoments = new double[x.chunks()][Kernels.MOMENTS * basis.intervals()];
    }

    public void compute(double[] beta, CurveStatistics out) {
        evaluator.setDirection(beta, 0, term.indexSd(beta));
        knownPositions = null;
        run(out);
    }

    /** The statistics at the index u = slope * x'beta + shift. */
    public void compute(double[] beta, double slope, double shift, CurveStatistics out) {
        evaluator.setDirection(beta, 0, slope, shift);
        knownPositions = null;
        run(out);
    }

    public void computeAt(double[][] positions, CurveStatistics out) {
        knownPositions = positions;
        run(out);
    }

    private void run(CurveStatistics out) {
        team.run(task, x.chunks());
        for (int block = 0, chunk = 0; block < rows.blocks(); block++) {
            double[] moments = chunkMoments[chunk];
            while (++chunk < chunkMoments.length && rows.blockOf(chunk) == block) {
                SmallVectors.addScaled(1, chunkMoments[chunk], moments);
            }
            out.take(block, rows.code(block), basis, moments);
        }
    }

    private void passChunk(int chunk, Workspace work) {
        if (knownPositions == null) {
            evaluator.positions(x, chunk, work.rows);
        }
        kernels.splineMoments(
                knownPositions == null ? work.rows : knownPositions[chunk],
                weight[chunk],
                response[chunk],
                x.rowsIn(chunk),
                basis.intervals(),
                chunkMoments[chunk],
                work.lanes);
    }
}
