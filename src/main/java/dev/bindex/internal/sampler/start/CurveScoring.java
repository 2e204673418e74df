package dev.bindex.internal.sampler.start;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DistinctRows;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.ChunkTeam;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.MomentPass;

/** Finds the ridge-penalised mode of gamma at the likelihood's current offset, and keeps the W and z found there. */
public final class CurveScoring extends Ascent {
    private final Design design;
    private final ChunkTeam team;
    private final Likelihood likelihood;
    private final ContrastEvaluator evaluator;
    private final MomentPass working;
    /** The same pass over the distinct rows, which is the working one itself unless rows are merged. */
    private final MomentPass distinct;

    private final CurveStatistics statistics;
    private final double[][] positions;
    private final ChunkTeam.Task findPositions;
    private final ChunkTeam.Task findWorkingResponse = this::writeWorkingResponse;
    private final double[] direction;
    private double precision;
    private double ridge;

    public CurveScoring(ChainContext context) {
        super(
                "the curve",
                context.design().settings().basis()
                        * context.design().contrasts().curves(),
                context.design().family().isQuadratic());
        design = context.design();
        team = context.team();
        likelihood = context.likelihood();
        Kernels kernels = context.kernels();
        evaluator = new ContrastEvaluator(
                kernels, context.indexCount(), design.settings().basis());
        working = new MomentPass(context, design.indexTerms().get(0), DistinctRows.unmerged(design.index()));
        distinct = design.distinctRows().merged()
                ? new MomentPass(context, design.indexTerms().get(0), design.distinctRows())
                : working;
        direction = new double[context.indexCount()];
        statistics = new CurveStatistics(
                design.settings().basis(), design.contrasts().curves());
        positions = design.index().newVector();
        findPositions = (chunk, work) -> evaluator.positions(design.index(), chunk, positions[chunk]);
    }

    public void score(double[] beta, double[] gamma, double phi, double ridge, double tolerance, int maxSteps) {
        this.precision = 1 / phi;
        this.ridge = ridge;
        SmallVectors.copy(beta, direction);
        evaluator.setDirection(beta, 0, design.scaling().indexSd(beta, 0));
        team.run(findPositions, positions.length);
        maximise(gamma, tolerance, maxSteps);
    }

    /** D'WD and D'Wz at the direction scored, with phi in W. */
    public CurveStatistics statistics() {
        return statistics;
    }

    /** The statistics at another direction, with the same W and z. */
    public void statisticsAt(double[] beta, CurveStatistics out) {
        distinct.compute(beta, out);
        out.scale(precision);
    }

    /** The rows' weights c^2 w and responses c w z, for phi = 1. */
    public MomentPass working() {
        return working;
    }

    @Override
    double objective(double[] gamma) {
        return precision * likelihood.tryCurve(positions, gamma) - 0.5 * ridge * SmallVectors.dot(gamma, gamma);
    }

    @Override
    void linearise(double[] gamma, double[] gradient) {
        likelihood.accept();
        team.run(findWorkingResponse, positions.length);
        if (design.distinctRows().merged()) {
            design.distinctRows().sum(working.weight, distinct.weight);
            design.distinctRows().sum(working.response, distinct.response);
            distinct.compute(direction, statistics);
        } else {
            working.computeAt(positions, statistics);
        }
        statistics.scale(precision);
        statistics.multiply(gamma, gradient);
        for (int j = 0; j < gamma.length; j++) {
            gradient[j] = statistics.b[j] - gradient[j] - ridge * gamma[j];
        }
        statistics.toDense(ridge, information.matrix());
    }

    /** From the family's pass, the weight c^2 w and the weighted working response c (w c f + residual) of the curve f. */
    private void writeWorkingResponse(int chunk, Workspace work) {
        double[] c = design.indexTerms().get(0).multiplier()[chunk];
        double[] f = likelihood.values(0, chunk, work.rows);
        double[] weight = likelihood.weight()[chunk];
        double[] residual = likelihood.residual()[chunk];
        double[] curveWeight = working.weight[chunk];
        double[] curveResponse = working.response[chunk];
        for (int i = 0, rows = design.index().rowsIn(chunk); i < rows; i++) {
            double w = c[i] * c[i] * weight[i];
            curveResponse[i] = w * f[i] + c[i] * residual[i];
            curveWeight[i] = w;
        }
    }
}
