package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.CellGrid;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.AbsorbedPass;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.MomentPass;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The surrogate as one index term sees it, with the other terms as its offset: the sufficient statistics of its curve. */
public final class CurveSurrogate {
    /** The variance that rounding to the grid may add to the log likelihood. */
    private static final double GRID_NOISE = 0.02;

    /** Without a grid a sparse direction would cost as much as a dense one, which is worth more rejections to avoid. */
    private static final double SPARSE_GRID_NOISE = 0.2;

    /** The variance that rounding the covariates to 16 bits may add. Only a column with far outliers comes near it. */
    private static final double COARSE_NOISE = 0.2;

    private static final int MAX_CELLS = 1 << 14;
    private static final int MAX_GRADIENT_CELLS = 1 << 11;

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
    private final @Nullable GradientPass gradient;
    private final @Nullable GeodesicFlow flow;
    private final int gradientCells;
    private @Nullable LinearPart linearPart;
    /** The rows in full precision: the pass itself without a grid, and where merged rows are summed with one. */
    private final @Nullable MomentPass precise;

    private final @Nullable AbsorbedPass absorbed;

    /** The likelihood's current offset sets only the scale of the grid's sums. */
    public CurveSurrogate(ChainContext context, int term, Surrogate surrogate, boolean withGradient) {
        this.context = context;
        this.term = term;
        design = context.design();
        index = design.indexTerms().get(term);
        Absorption toAbsorb = surrogate.toAbsorb();
        rows = toAbsorb == null ? index.distinctRows() : index.patientRows();
        base = design.index().newVector();
        slope = design.index().newVector();
        MomentPass pass = new MomentPass(context, index, rows);
        for (int chunk = 0; chunk < base.length; chunk++) {
            fillChunk(chunk, surrogate, pass);
        }
        double steepness = steepness(pass, surrogate.anchors());
        double needed = Math.sqrt(
                steepness / (12 * (design.settings().extensions().sparse() ? SPARSE_GRID_NOISE : GRID_NOISE)));
        // The intercepts may take nearly all of D'WD, so rounding to a grid would swamp what is left.
        boolean mayRound = toAbsorb == null && steepness * roundingVariance(surrogate.anchors()) < COARSE_NOISE;
        int cells = mayRound ? gridCells(needed) : 0;
        absorbed = toAbsorb == null ? null : new AbsorbedPass(context, index, rows, pass, toAbsorb);
        grid = cells == 0 ? null : new GridPass(context, index, cells, pass.weight, pass.response, withGradient);
        gradientCells = wholeCells(
                Math.min(needed, MAX_GRADIENT_CELLS / (double) design.basis().intervals()));
        if (withGradient) {
            GridPass steering =
                    grid != null ? grid : new GridPass(context, index, gradientCells, pass.weight, pass.response, true);
            gradient = new GradientPass(context, index, steering, pass.weight);
            double perIndex = design.basis().positionScale();
            flow = new GeodesicFlow(
                    context, term, steepness * perIndex * perIndex, totalWeight(pass), surrogate.anchors());
        } else {
            gradient = null;
            flow = null;
        }
        precise = grid == null || rows.merged() ? pass : null;
        for (int chunk = 0; chunk < pass.response.length; chunk++) {
            setResponse(chunk, pass.response[chunk]);
        }
    }

    /** The sum over the rows of the weight times the squares of the multipliers. */
    private double totalWeight(MomentPass pass) {
        return IntStream.range(0, pass.weight.length)
                .boxed()
                .flatMapToDouble(chunk -> {
                    double[] code = rows.code(rows.blockOf(chunk));
                    double squares = SmallVectors.dot(code, code);
                    return Arrays.stream(pass.weight[chunk]).map(weight -> squares * weight);
                })
                .sum();
    }

    private void fillChunk(int chunk, Surrogate surrogate, MomentPass pass) {
        int patients = design.index().rowsIn(chunk);
        double[] multiplier = index.multiplier()[chunk];
        double[] offset = context.likelihood().offsetOf(term, chunk, new double[RowMatrix.CHUNK]);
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

    /** The sum over the rows of the weight times the curve's squared slope in knot intervals, averaged over the anchors. */
    private double steepness(MomentPass pass, List<Parameters> anchors) {
        CurveStatistics statistics = new CurveStatistics(design.settings().basis(), index.curves());
        int band = statistics.band();
        double steepness = 0;
        for (Parameters anchor : anchors) {
            IndexParameters at = anchor.indices[term];
            pass.compute(at.beta, slope(at), at.shift(), statistics);
            for (int j = index.curves(), before = 0; j < at.gamma.length; j++, before++) {
                double rise = at.gamma[j] - at.gamma[before];
                // Two neighbouring diagonal elements of D'WD add up to about an interval's weight.
                steepness += rise
                        * rise
                        * (statistics.gram[band * j] + statistics.gram[band * before])
                        / anchor.dispersion();
            }
        }
        return steepness / anchors.size();
    }

    /** What 16-bit covariates add to the variance of a row's position among the knots, averaged over the anchors. */
    private double roundingVariance(List<Parameters> anchors) {
        double variance = 0;
        for (Parameters anchor : anchors) {
            IndexParameters at = anchor.indices[term];
            double scale = design.basis().positionScale() * slope(at);
            for (int j = 0; j < at.beta.length; j++) {
                variance +=
                        Math.pow(scale * at.beta[j], 2) * rows.matrix().coarse().roundingVariance(j);
            }
        }
        return variance / anchors.size();
    }

    /** The cells in each knot interval of the grid, or 0 where full precision is cheaper. */
    private int gridCells(double needed) {
        int count = rows.matrix().rows() / rows.blocks();
        int intervals = design.basis().intervals();
        double free = Math.min(count / ROWS_PER_FREE_CELL, MAX_CELLS / 8) / (double) intervals;
        int cells = wholeCells(Math.min(MAX_CELLS, Math.max(needed, free)));
        return cells * intervals <= Math.min(MAX_CELLS, 2 * count) ? cells : 0;
    }

    private static int wholeCells(double least) {
        return CellGrid.CELL_MULTIPLE * (int) Math.max(1, Math.ceil(least / CellGrid.CELL_MULTIPLE));
    }

    /** Takes the surrogate's responses again, after it has renewed them. They count from the next refresh. */
    public void rebase(Surrogate surrogate) {
        for (int chunk = 0; chunk < base.length; chunk++) {
            double[] multiplier = index.multiplier()[chunk];
            double[] response = surrogate.response()[chunk];
            for (int i = 0; i < response.length; i++) {
                base[chunk][i] = multiplier[i] * response[i];
            }
        }
    }

    /** Takes the likelihood's current offset out of the working response. */
    public void refresh() {
        refresh(null);
    }

    /** Takes out the term's own linear part too, if it has one that another term owns. */
    void refresh(@Nullable LinearPart part) {
        linearPart = part;
        if (precise == null || !rows.merged()) {
            context.team().run(refreshTask, base.length);
        } else {
            for (double[] sums : precise.response) {
                Arrays.fill(sums, 0);
            }
            context.team().runInOrder(refreshTask, base.length);
            for (int chunk = 0; chunk < precise.response.length; chunk++) {
                setResponse(chunk, precise.response[chunk]);
            }
        }
        if (absorbed != null) {
            absorbed.refresh();
        }
    }

    private void refreshChunk(int chunk, Workspace work) {
        int patients = design.index().rowsIn(chunk);
        double[] response = precise == null || rows.merged() ? work.rows : precise.response[chunk];
        double[] offset = context.likelihood().offsetOf(term, chunk, work.residual);
        for (int curve = 0; linearPart != null && curve < index.curves(); curve++) {
            int columns = index.role().missingAxes() == 2 ? index.dimension() : 0;
            context.kernels()
                    .project(
                            index.covariates().chunk(chunk),
                            columns,
                            linearPart.slopes,
                            linearPart.intercepts[curve],
                            patients,
                            work.weight);
            context.kernels()
                    .multiplyAdd(index.multipliers().of(curve)[chunk], work.weight, offset, patients, work.residual);
            offset = work.residual;
        }
        context.kernels().multiplyAdd(slope[chunk], offset, base[chunk], patients, response);
        if (precise != null && rows.merged()) {
            rows.addTo(chunk, response, patients, precise.response);
        } else {
            setResponse(chunk, response);
        }
    }

    private void setResponse(int chunk, double[] response) {
        if (gradient != null) {
            gradient.setResponse(chunk, response);
        } else if (grid != null) {
            grid.setResponse(chunk, response);
        }
    }

    /** This and the next need a surrogate that was made for gradient moves. */
    GeodesicFlow flow() {
        return Objects.requireNonNull(flow);
    }

    GradientPass gradientPass() {
        return Objects.requireNonNull(gradient);
    }

    /** The cells in a knot interval that are enough for a gradient. */
    int gradientCells() {
        return gradientCells;
    }

    private double slope(IndexParameters at) {
        return at.zoom / index.indexSd(at.beta);
    }

    /** The curve's statistics at a direction, as of the last refresh. */
    public void statistics(IndexParameters at, double phi, CurveStatistics out) {
        out.setBanded();
        if (grid != null) {
            grid.compute(at.beta, slope(at), at.shift(), 1 / phi, out);
        } else if (precise != null) {
            precise.compute(at.beta, slope(at), at.shift(), out);
            if (absorbed != null) {
                absorbed.subtract(at.beta, slope(at), at.shift(), out);
            }
            out.scale(1 / phi);
        }
        out.fold(index.ends());
    }
}
