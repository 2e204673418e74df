package dev.bindex.internal.sampler.additive;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;

/**
 * The multiples of the leading index's curve about its mean over the patients, with tau1 and tau2 scaled along. An index that lies
 * near one covariate competes with that covariate's line, and neither can take over while the other is held. So the line is
 * redrawn with this multiple integrated out, under a flat prior that the correction mends.
 */
final class CurveRay {
    /** The curve less its mean, times the multiplier, in each row. */
    final double[][] rows;

    /** Under the surrogate: the information on the multiple, its score, and the score of m that a step of 1 takes away. */
    double information;

    double score;
    final double[] coupling;

    /** The proposed multiple, less 1. */
    double step;

    private final ChainContext context;
    private final ChainTerm term;
    private final IndexParameters proposed;
    private final double[] squares;
    private final double[] scratch = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];
    private double mean;

    CurveRay(ChainContext context, ChainTerm term) {
        this.context = context;
        this.term = term;
        rows = context.design().index().newVector();
        coupling = new double[context.design().main().size()];
        proposed = term.newParameters();
        squares = new double[term.design().dimension()];
    }

    /** A covariate, drawn by its share of the direction, which the move leaves alone. */
    int pickCovariate(Parameters point) {
        double[] beta = term.in(point).beta;
        for (int j = 0; j < beta.length; j++) {
            squares[j] = beta[j] * beta[j];
        }
        return context.random().pick(squares, SmallVectors.sum(squares));
    }

    /** Takes the curve from the likelihood's current point. */
    void start() {
        RowMatrix shape = context.design().index();
        mean = 0;
        for (int chunk = 0; chunk < rows.length; chunk++) {
            double[] values = context.likelihood().values(term.position(), chunk, scratch);
            System.arraycopy(values, 0, rows[chunk], 0, shape.rowsIn(chunk));
            mean += context.kernels().sum(values, shape.rowsIn(chunk), lanes) / shape.rows();
        }
        for (int chunk = 0; chunk < rows.length; chunk++) {
            double[] multiplier = term.design().multiplier()[chunk];
            double[] values = rows[chunk];
            for (int i = 0; i < values.length; i++) {
                values[i] = (values[i] - mean) * multiplier[i];
            }
        }
    }

    /** Moves the curve in the likelihood's candidate, and returns the change in its log prior, with the scaling's Jacobian. */
    double propose(Parameters point) {
        IndexParameters from = term.in(point);
        double size = Math.abs(1 + step);
        proposed.set(from);
        proposed.tau1 *= size;
        proposed.tau2 *= size;
        for (int j = 0; j < from.gamma.length; j++) {
            proposed.gamma[j] += step * (from.gamma[j] - mean);
        }
        context.likelihood().move(term.position(), proposed);
        return Math.log(size)
                + term.logPrior(proposed)
                - term.logPrior(from)
                + logLevelPrior(proposed)
                - logLevelPrior(from);
    }

    private static double logLevelPrior(IndexParameters at) {
        double z = SmallVectors.sum(at.gamma) / at.gamma.length / CurvePrior.LEVEL_SD;
        return -0.5 * z * z;
    }

    boolean isAllowed() {
        return term.allows(proposed);
    }

    void accept(Parameters point) {
        term.in(point).set(proposed);
    }
}
