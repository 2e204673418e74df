package dev.bindex.internal.sampler.curve;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.term.CurvePrior;

/**
 * The normal posterior of gamma under a normal likelihood, as a map S to and from standard normals. It builds on the
 * {@link CurveMarginal}'s factor B = RR', and so costs no dense Cholesky. R'gamma has the sd tau2 in every direction but for the
 * plane of R^-1 U. With E an orthonormal basis of that plane and FF' the precision there, S = R'^-1 (tau2 (I - EE') + E F'^-1 E').
 */
public final class CurveConditional {
    private final CurvePrior prior;
    private final CurveMarginal marginal;
    private final int size;
    private final double[] root;
    private final double[] inverseDiagonal;
    private final double[] mean;

    // The columns of E. The line's comes first, which keeps F accurate however small tau1 is.
    private final double[] first;
    private final double[] second;

    private final double[] scratch;
    private int reach;
    private double sd;
    private double f11;
    private double f21;
    private double f22;

    public CurveConditional(CurvePrior prior) {
        this.prior = prior;
        marginal = new CurveMarginal(prior);
        size = prior.size();
        root = new double[size * size];
        inverseDiagonal = new double[size];
        mean = new double[size];
        first = new double[size];
        second = new double[size];
        scratch = new double[size];
    }

    /** Says whether the precision could be factored. */
    public boolean set(CurveStatistics statistics, double tau1, double tau2) {
        marginal.reduce(statistics, tau2);
        return set(marginal, tau1, tau2);
    }

    /** The same, from a marginal that has been reduced at this tau2. */
    public boolean set(CurveMarginal reduced, double tau1, double tau2) {
        boolean finite = Double.isFinite(reduced.logDensity(tau1));
        reduced.mean(mean);
        reach = reduced.writeRoot(root);
        for (int i = 0; i < size; i++) {
            inverseDiagonal[i] = 1 / root[i * size + i];
        }
        sd = tau2;
        // R^-1 U = EC', with C lower triangular.
        solveLower(prior.axis(1), first);
        solveLower(prior.axis(0), second);
        double c11 = Math.sqrt(SmallVectors.dot(first, first));
        SmallVectors.scale(1 / c11, first);
        double c21 = SmallVectors.dot(first, second);
        SmallVectors.addScaled(-c21, first, second);
        double c22 = Math.sqrt(SmallVectors.dot(second, second));
        SmallVectors.scale(1 / c22, second);
        // FF' = C'V^-1 C + C'M C'^-1, where V holds the prior variances along U.
        double line = c11 / prior.sd(1, tau1, tau2);
        double level = 1 / (prior.sd(0, tau1, tau2) * prior.sd(0, tau1, tau2));
        double shared = reduced.reducedGram(0, 1) / c11;
        f11 = Math.sqrt(line * line + c21 * c21 * level + reduced.reducedGram(1, 1) + c21 * shared);
        f21 = c22 * (c21 * level + shared) / f11;
        f22 = Math.sqrt(c22 * c22 * level + reduced.reducedGram(0, 0) - c21 * shared - f21 * f21);
        return finite && f22 > 0;
    }

    public void colour(double[] noise, double[] gamma) {
        SmallVectors.copy(mean, gamma);
        addColoured(1, noise, gamma);
    }

    public void whiten(double[] gamma, double[] noise) {
        for (int i = 0; i < size; i++) {
            double sum = 0;
            for (int k = i; k <= Math.min(size - 1, i + reach); k++) {
                sum += root[k * size + i] * (gamma[k] - mean[k]);
            }
            noise[i] = sum;
        }
        double a = SmallVectors.dot(first, noise);
        double b = SmallVectors.dot(second, noise);
        combine(1 / sd, noise, f11 * a + f21 * b - a / sd, f22 * b - b / sd, noise);
    }

    /** Moves gamma by a multiple of a whitened vector. */
    public void addColoured(double factor, double[] white, double[] gamma) {
        double a = SmallVectors.dot(first, white);
        double b = SmallVectors.dot(second, white);
        combine(sd, white, (a - f21 * b / f22) / f11 - sd * a, b / f22 - sd * b, scratch);
        for (int i = size - 1; i >= 0; i--) {
            double sum = scratch[i];
            for (int k = Math.min(size - 1, i + reach); k > i; k--) {
                sum -= root[k * size + i] * scratch[k];
            }
            scratch[i] = sum * inverseDiagonal[i];
            gamma[i] += factor * scratch[i];
        }
    }

    /** Adds a multiple of a gradient in gamma, carried to the whitened coordinates. */
    public void addWhitenedGradient(double factor, double[] gradient, double[] white) {
        solveLower(gradient, scratch);
        double a = SmallVectors.dot(first, scratch);
        double b = SmallVectors.dot(second, scratch);
        combine(sd, scratch, a / f11 - sd * a, (b - f21 * a / f11) / f22 - sd * b, scratch);
        SmallVectors.addScaled(factor, scratch, white);
    }

    /** out = factor x + E (a, b). */
    private void combine(double factor, double[] x, double a, double b, double[] out) {
        for (int i = 0; i < size; i++) {
            out[i] = factor * x[i] + a * first[i] + b * second[i];
        }
    }

    /** out = R^-1 x. */
    private void solveLower(double[] x, double[] out) {
        for (int i = 0; i < size; i++) {
            double sum = x[i];
            for (int k = Math.max(0, i - reach); k < i; k++) {
                sum -= root[i * size + k] * out[k];
            }
            out[i] = sum * inverseDiagonal[i];
        }
    }
}
