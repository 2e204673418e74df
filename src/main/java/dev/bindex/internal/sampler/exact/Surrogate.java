package dev.bindex.internal.sampler.exact;

import static dev.bindex.internal.kernel.SplineBasis.BAND;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.MomentPass;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fixed Gaussian stand-in for the likelihood. Each row's log likelihood becomes the parabola with its mean slope
 * and mean curvature over a few anchor draws. Means, rather than values at the mean, keep the curvature of rows that
 * sit against a wall, as under separation. The anchors determine it, so a checkpoint needs only them.
 */
public final class Surrogate {
    /** The variance that rounding to the grid may add to the log likelihood. */
    private static final double GRID_NOISE = 0.02;

    private static final int MIN_CELLS_PER_INTERVAL = 8;
    private static final int MAX_CELLS = 1 << 14;

    /** A cell costs about as much as two rows, so a grid this coarse relative to the rows is nearly free. */
    private static final int ROWS_PER_FREE_CELL = 32;

    private final ChainContext context;
    private final Design design;
    private final DistinctRows rows;
    private final ChunkTeam.Task refreshTask = this::refreshChunk;

    /** A patient's weighted response is base + slope * offset. */
    private final double[][] base;

    private final double[][] slope;
    private final double[] mainGram;
    private final @Nullable GridPass grid;
    /** The rows in full precision: the pass itself without a grid, and where merged rows are summed with one. */
    private final @Nullable MomentPass precise;

    /** Freezes the surrogate at the anchors. It moves the likelihood. */
    public Surrogate(ChainContext context, List<Parameters> anchors) {
        this.context = context;
        design = context.design();
        rows = design.distinctRows();
        RowMatrix x = design.index();
        base = x.newVector();
        slope = x.newVector();
        double[][] meanEta = x.newVector();
        for (Parameters anchor : anchors) {
            context.likelihood().moveTo(anchor);
            context.team()
                    .run((chunk, work) -> addAnchor(chunk, 1.0 / anchors.size(), meanEta[chunk], work), x.chunks());
        }
        mainGram = WeightedGram.ofMain(context).compute(slope).clone();
        MomentPass pass = new MomentPass(context, rows.matrix());
        for (int chunk = 0; chunk < base.length; chunk++) {
            finishChunk(chunk, meanEta[chunk], pass);
        }
        int cells = cellsPerInterval(pass, anchors);
        grid = cells == 0 ? null : new GridPass(context, cells, pass.weight, pass.response);
        precise = grid == null || rows.merged() ? pass : null;
    }

    /** While anchors are added, base holds the mean residual and slope the mean weight. */
    private void addAnchor(int chunk, double share, double[] meanEta, Workspace work) {
        Likelihood likelihood = context.likelihood();
        context.kernels()
                .multiplyAdd(
                        design.arm()[chunk],
                        likelihood.contrast()[chunk],
                        likelihood.offset()[chunk],
                        meanEta.length,
                        work.rows);
        SmallVectors.addScaled(share, work.rows, meanEta);
        SmallVectors.addScaled(share, likelihood.residual()[chunk], base[chunk]);
        SmallVectors.addScaled(share, likelihood.weight()[chunk], slope[chunk]);
    }

    private void finishChunk(int chunk, double[] meanEta, MomentPass pass) {
        int patients = design.index().rowsIn(chunk);
        double[] arm = design.arm()[chunk];
        double[] curveWeight = new double[patients];
        double[] response = new double[patients];
        for (int i = 0; i < patients; i++) {
            double weight = slope[chunk][i];
            base[chunk][i] = arm[i] * (base[chunk][i] + weight * meanEta[i]);
            slope[chunk][i] = -arm[i] * weight;
            curveWeight[i] = arm[i] * arm[i] * weight;
            response[i] =
                    base[chunk][i] + slope[chunk][i] * context.likelihood().offset()[chunk][i];
        }
        rows.addTo(chunk, curveWeight, patients, pass.weight);
        rows.addTo(chunk, response, patients, pass.response);
    }

    /** The coarsest grid that the correction will seldom notice, or 0 where full precision is cheaper. */
    private int cellsPerInterval(MomentPass pass, List<Parameters> anchors) {
        CurveStatistics products = new CurveStatistics(design.settings().basis());
        double steepness = 0;
        for (Parameters anchor : anchors) {
            pass.compute(anchor.beta, products);
            for (int j = 1; j < anchor.gamma.length; j++) {
                double rise = anchor.gamma[j] - anchor.gamma[j - 1];
                // Two neighbouring diagonal elements of D'WD add up to about an interval's weight.
                steepness += rise * rise * (products.gram[BAND * j] + products.gram[BAND * (j - 1)]) / anchor.phi;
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
                .multiplyAdd(slope[chunk], context.likelihood().offset()[chunk], base[chunk], patients, response);
        if (precise != null && rows.merged()) {
            rows.addTo(chunk, response, patients, precise.response);
        } else if (grid != null) {
            grid.setResponse(chunk, response);
        }
    }

    /** The curve's products at a direction, as of the last refresh. */
    public void products(double[] beta, double phi, CurveStatistics out) {
        if (grid != null) {
            grid.compute(beta, 1 / phi, out);
        } else if (precise != null) {
            precise.compute(beta, out);
            out.scale(1 / phi);
        }
    }

    /** The lower triangle of V'WV, for phi = 1. */
    double[] mainGram() {
        return mainGram;
    }
}
