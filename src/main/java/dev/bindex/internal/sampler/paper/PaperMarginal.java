package dev.bindex.internal.sampler.paper;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.model.NumericalException;

/** The paper's closed-form marginal of beta, and gamma's conditional, under its empirical Bayes prior on gamma. */
public final class PaperMarginal {
    /** Added to D'WD, which is singular when a knot interval holds no patients. */
    private static final double JITTER = 0.01;

    private final Cholesky plain;
    private final Cholesky ridged;
    private final double[] plainFit;
    private final double[] ridgedFit;

    public PaperMarginal(int basisSize) {
        plain = new Cholesky(basisSize, false);
        ridged = new Cholesky(basisSize, false);
        plainFit = new double[basisSize];
        ridgedFit = new double[basisSize];
    }

    /** The log marginal, less the prior on beta and the term in z'Wz, which no direction changes. */
    public double evaluate(CurveStatistics statistics, double ridge) {
        statistics.toDense(JITTER, plain.matrix());
        statistics.toDense(JITTER + ridge, ridged.matrix());
        if (!plain.factor() || !ridged.factor()) {
            throw new NumericalException("The curve's weighted cross-product is not finite and positive definite.");
        }
        SmallVectors.copy(statistics.b, plainFit);
        SmallVectors.copy(statistics.b, ridgedFit);
        plain.solve(plainFit);
        ridged.solve(ridgedFit);
        double value = 0;
        for (int j = 0; j < plainFit.length; j++) {
            double fitted = statistics.b[j] - ridge * ridgedFit[j];
            value += (statistics.b[j] + fitted) * (plainFit[j] + ridgedFit[j]) / 4 - ridgedFit[j] * fitted / 2;
        }
        return value;
    }

    /** Turns standard normals into a draw of gamma at the direction last evaluated. */
    public void colour(double[] noise) {
        plain.solveUpper(noise);
        for (int j = 0; j < noise.length; j++) {
            noise[j] = (plainFit[j] + ridgedFit[j]) / 2 + Math.sqrt(0.5) * noise[j];
        }
    }
}
