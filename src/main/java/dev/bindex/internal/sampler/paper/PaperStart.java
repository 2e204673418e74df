package dev.bindex.internal.sampler.paper;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.start.CurveScoring;
import dev.bindex.internal.sampler.start.ModeFinder;
import dev.bindex.internal.sampler.start.ModeSearch;
import dev.bindex.internal.sampler.state.Parameters;

/** The penalised maximum-likelihood fit where the paper's chains start, and the ridge rho that GCV chose for it. */
public record PaperStart(Parameters point, double ridge) {
    /** Scoring is unstable below this ridge, though GCV often asks for less. */
    static final double MIN_RIDGE = 0.01;

    private static final double MAX_RIDGE = 1e4;
    private static final double GRID_FACTOR = 1.25;
    private static final double PILOT_RIDGE = 1;
    private static final int MODES = 4;

    public static PaperStart find(ChainContext context) {

        Parameters pilot = ModeSearch.find(context, PILOT_RIDGE, MODES, ModeSearch.MOST_STARTS)
                .get(0)
                .point();
        double ridge = crossValidate(context, pilot.copy());
        return new PaperStart(new ModeFinder(context).maximise(pilot, ridge).point(), ridge);
    }

    /** The ridge with the least generalised cross-validation score in the working least-squares problem at a fit. */
    static double crossValidate(ChainContext context, Parameters fit) {
        CurveScoring scoring = new CurveScoring(context);
        context.likelihood().moveTo(fit);
        double squares = pearson(context.likelihood()) / fit.dispersion();
        scoring.score(
                fit.leading().beta,
                fit.leading().gamma.clone(),
                fit.dispersion(),
                PILOT_RIDGE,
                Double.POSITIVE_INFINITY,
                1);
        CurveStatistics statistics = scoring.statistics();
        double responseSquares = squares + 2 * statistics.logLikelihood(fit.leading().gamma);
        int size = fit.leading().gamma.length;
        Cholesky penalised = new Cholesky(size);
        double best = MIN_RIDGE;
        double bestScore = Double.POSITIVE_INFINITY;
        for (double ridge = MIN_RIDGE; ridge <= MAX_RIDGE; ridge *= GRID_FACTOR) {
            statistics.toDense(ridge, penalised.matrix());
            penalised.factor();
            double[] inverse = penalised.inverse();
            double[] gamma = new double[size];
            SmallVectors.multiply(inverse, statistics.b, gamma);
            double freedom = context.design().rows() - fit.m.length - size;
            for (int j = 0; j < size; j++) {
                freedom += ridge * inverse[j * size + j];
            }
            double score = (responseSquares - 2 * statistics.logLikelihood(gamma)) / (freedom * freedom);
            if (freedom > 0 && score < bestScore) {
                best = ridge;
                bestScore = score;
            }
        }
        return best;
    }

    private static double pearson(Likelihood likelihood) {
        double sum = 0;
        for (int chunk = 0; chunk < likelihood.weight().length; chunk++) {
            double[] weight = likelihood.weight()[chunk];
            double[] residual = likelihood.residual()[chunk];
            for (int i = 0; i < weight.length; i++) {
                sum += weight[i] > 0 ? residual[i] * residual[i] / weight[i] : 0;
            }
        }
        return sum;
    }
}
