package dev.bindex.internal.sampler.index;

import static dev.bindex.internal.kernel.SplineBasis.BAND;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.MomentPass;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The surrogate as one index term sees it, with the other terms as its offset: the sufficient statistics of its curve. */
public final class CurveSurrogate {
    /** The variance that rounding to the grid may add to the log likelihood. */
    private static final double GRID_NOISE = 0.02;

    private static final int MIN_CELLS_PER_INTERVAL = 8;
    private static final int MAX_CELLS = 1 << 14;

    /** A cell costs about as much as two rows, so a grid this coarse relative to the rows is nearly free. */
    private static final int ROWS_PER_FREE_CELL = 32;

    private final ChainContext context;
    private final Design design;
    private final int term;
    private final IndexDesign index;
    private final DistinctRows rows;
    private final ChunkTeam.Task refreshTask = this::refreshChunk;

    /** A patient's weighted response is base + slope * offset. */
    private final double[][] base;

    private final double[][] slope;

    private final @Nullable GridPass grid;
    /** The rows in full precision: the pass itself without a grid, and where merged rows are summed with one. */
    private final @Nullable MomentPass precise;

    /** The likelihood's current offset sets only the scale of the grid's sums. */
    CurveSurrogate(ChainContext context, int term, Surrogate surrogate) {
        this.context = context;
        this.term = term;
        design = context.design();
        index = design.indexTerms().get(term);
        rows = index.distinctRows();
        base = design.index().newVector();
        slope = design.index().newVector();
        MomentPass pass = new MomentPass(context, index, rows.matrix());
        for (int chunk = 0; chunk < base.length; chunk++) {
            fillChunk(chunk, surrogate, pass);
        }
        int cells = cellsPerInterval(pass, surrogate.anchors());
        grid = cells == 0 ? null : new GridPass(context, index, cells, pass.weight, pass.response);
        precise = grid == null || rows.merged() ? pass : null;
    }

    private void fillChunk(int chunk, Surrogate surrogate, MomentPass pass) {
        int patients = design.index().rowsIn(chunk);
        double[] multiplier = index.multiplier()[chunk];
        double[] offset = context.likelihood().offsetOf(term, chunk, new double[patients]);
        double[] curveWeight = new double[patients];
        double[] response = new double[patients];
        for (int i = 0; i < patients; i++) {
            double weight = surrogate.weight()[chunk][i];
            base[chunk][i] = multiplier[i] * surrogate.response()[chunk][i];
            slope[chunk][i] = -multiplier[i] * weight;
            curveWeight[i] = multiplier[i] * multiplier[i] * weight;
            response[i] = base[chunk][i] + slope[chunk][i] * offset[i];
        }
        rows.addTo(chunk, curveWeight, patients, pass.weight);
        rows.addTo(chunk, response, patients, pass.response);
    }

    /** The coarsest grid that the correction will seldom notice, or 0 where full precision is cheaper. */
    private int cellsPerInterval(MomentPass pass, List<Parameters> anchors) {
        CurveStatistics statistics = new CurveStatistics(design.settings().basis());
        double steepness = 0;
        for (Parameters anchor : anchors) {
            pass.compute(anchor.indices[term].beta, statistics);
            for (int j = 1; j < anchor.indices[term].gamma.length; j++) {
                double rise = anchor.indices[term].gamma[j] - anchor.indices[term].gamma[j - 1];
                // Two neighbouring diagonal elements of D'WD add up to about an interval's weight.
                steepness += rise
                        * rise
                        * (statistics.gram[BAND * j] + statistics.gram[BAND * (j - 1)])
                        / anchor.dispersion();
            }
        }
        int count = rows.matrix().rows();
        int intervals = design.basis().intervals();
        double needed = Math.sqrt(steepness / anchors.size() / (12 * GRID_NOISE));
        double free = Math.min(count / ROWS_PER_FREE_CELL, MAX_CELLS / 8) / (double) intervals;
        double cells = 2 * Math.ceil(Math.max(MIN_CELLS_PER_INTERVAL, Math.max(needed, free)) / 2);
        return cells * intervals <= Math.min(MAX_CELLS, 2 * count) ? (int) cells : 0;
    }

    /** Takes the likelihood's current offset out of the working response. */
    public void refresh() {
        if (precise == null || !rows.merged()) {
            context.team().run(refreshTask, base.length);
            return;
        }
        for (double[] sums : precise.response) {
            Arrays.fill(sums, 0);
        }
        context.team().runInOrder(refreshTask, base.length);
        for (int chunk = 0; grid != null && chunk < precise.response.length; chunk++) {
            grid.setResponse(chunk, precise.response[chunk]);
        }
    }

    private void refreshChunk(int chunk, Workspace work) {
        int patients = design.index().rowsIn(chunk);
        double[] response = precise == null || rows.merged() ? work.rows : precise.response[chunk];
        context.kernels()
                .multiplyAdd(
                        slope[chunk],
                        context.likelihood().offsetOf(term, chunk, work.residual),
                        base[chunk],
                        patients,
                        response);
        if (precise != null && rows.merged()) {
            rows.addTo(chunk, response, patients, precise.response);
        } else if (grid != null) {
            grid.setResponse(chunk, response);
        }
    }

    /** The curve's statistics at a direction, as of the last refresh. */
    public void statistics(double[] beta, double phi, CurveStatistics out) {
        if (grid != null) {
            grid.compute(beta, 1 / phi, out);
        } else if (precise != null) {
            precise.compute(beta, out);
            out.scale(1 / phi);
        }
    }
}
