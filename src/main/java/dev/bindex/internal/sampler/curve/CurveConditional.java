package dev.bindex.internal.sampler.curve;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.term.CurvePrior;
import java.util.Arrays;

/**
 * The normal posterior of gamma under a normal likelihood, as a map to and from standard normals. It works along
 * the prior's axes in units of their sd, where the precision is well conditioned however small tau is.
 */
public final class CurveConditional {
    private final CurvePrior prior;
    private final Cholesky precision;
    private final double[] sd;
    private final double[] whitenedMean;
    private final double[] scratch;

    // What was last factored. A transition mostly starts where the last one ended, with only D'Wz changed.
    private final double[] factoredGram;
    private double factoredTau1 = Double.NaN;
    private double factoredTau2;
    private boolean factored;

    public CurveConditional(CurvePrior prior) {
        this.prior = prior;
        precision = new Cholesky(prior.size(), false);
        sd = new double[prior.size()];
        whitenedMean = new double[prior.size()];
        scratch = new double[prior.size()];
        factoredGram = new CurveStatistics(prior).gram;
    }

    /** Says whether the precision could be factored. */
    public boolean set(CurveStatistics statistics, double tau1, double tau2) {
        if (tau1 != factoredTau1
                || tau2 != factoredTau2
                || !statistics.isBanded()
                || !Arrays.equals(statistics.gram, factoredGram)) {
            factor(statistics, tau1, tau2);
        }
        for (int i = 0; i < sd.length; i++) {
            whitenedMean[i] = sd[i] * SmallVectors.dot(prior.axis(i), statistics.b);
        }
        precision.solveLower(whitenedMean);
        return factored;
    }

    private void factor(CurveStatistics statistics, double tau1, double tau2) {
        int size = sd.length;
        double[] matrix = precision.matrix();
        for (int i = 0; i < size; i++) {
            sd[i] = prior.sd(i, tau1, tau2);
            statistics.multiply(prior.axis(i), scratch);
            for (int j = 0; j <= i; j++) {
                matrix[i * size + j] = sd[i] * sd[j] * SmallVectors.dot(prior.axis(j), scratch);
            }
            matrix[i * size + i] += 1;
        }
        factored = precision.factor();
        SmallVectors.copy(statistics.gram, factoredGram);
        factoredTau1 = statistics.isBanded() ? tau1 : Double.NaN;
        factoredTau2 = tau2;
    }

    public void colour(double[] noise, double[] gamma) {
        for (int i = 0; i < sd.length; i++) {
            scratch[i] = whitenedMean[i] + noise[i];
            gamma[i] = 0;
        }
        precision.solveUpper(scratch);
        for (int i = 0; i < sd.length; i++) {
            SmallVectors.addScaled(sd[i] * scratch[i], prior.axis(i), gamma);
        }
    }

    public void whiten(double[] gamma, double[] noise) {
        for (int i = 0; i < sd.length; i++) {
            noise[i] = SmallVectors.dot(prior.axis(i), gamma) / sd[i];
        }
        precision.multiplyUpper(noise);
        SmallVectors.addScaled(-1, whitenedMean, noise);
    }

    /** Moves gamma by a multiple of a whitened vector. */
    public void addColoured(double factor, double[] white, double[] gamma) {
        SmallVectors.copy(white, scratch);
        precision.solveUpper(scratch);
        for (int i = 0; i < sd.length; i++) {
            SmallVectors.addScaled(factor * sd[i] * scratch[i], prior.axis(i), gamma);
        }
    }

    /** Adds a multiple of a gradient in gamma, carried to the whitened coordinates. */
    public void addWhitenedGradient(double factor, double[] gradient, double[] white) {
        for (int i = 0; i < sd.length; i++) {
            scratch[i] = sd[i] * SmallVectors.dot(prior.axis(i), gradient);
        }
        precision.solveLower(scratch);
        SmallVectors.addScaled(factor, scratch, white);
    }
}
