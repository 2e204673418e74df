package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import java.util.List;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * A distribution of axes: the direction of a vector that is normal across a central axis, and whose square along it
 * is chi-squared over its degrees. Seen on the tangent plane it is Student's t. With one degree it is the angular
 * central Gaussian, which includes the uniform, so one family covers sharp, ridge-shaped and diffuse posteriors.
 */
final class AxialStudent {
    final AxialShape shape;

    /** The normalising constant to the power 2 / p, which cannot overflow. */
    final double rootedScale;

    private final int dimension;
    private final Randomness random;
    private final ContinuousSampler radial;
    private final ContinuousSampler otherDegrees;
    /** The columns of the map that whitens the part of a vector that lies across the axis. */
    private final double[][] whitening;

    private final SmallMatrix colourer;

    private final double[] noise;

    AxialStudent(AxialShape shape, Kernels kernels, Randomness random) {
        this.shape = shape;
        this.random = random;
        int p = shape.axis.length;
        dimension = p;
        radial = random.chiSquared(shape.degrees + p - 1);
        otherDegrees = random.chiSquared(shape.degrees - 1);
        noise = new double[p];
        // Filling in the axis at the same scale gives a well-conditioned matrix with the same action across it.
        double filler = Math.max(shape.meanVariance(), 1e-20);
        Cholesky factor = new Cholesky(p, false);
        double ridge = 1e-10 * filler;
        while (!factorFilled(factor, shape, filler, ridge) && ridge < 1e10) {
            ridge *= 100;
        }
        double logDeterminant = factor.logDeterminant() - Math.log(filler + ridge);
        rootedScale = Math.exp(2 * logScale(shape.degrees, logDeterminant) / p);
        whitening = new double[p][p];
        double[][] colouring = new double[p][p];
        for (int j = 0; j < p; j++) {
            whitening[j][j] = 1;
            SmallVectors.removeComponent(shape.axis, whitening[j]);
            factor.solveLower(whitening[j]);
            colouring[j][j] = 1;
            factor.multiplyLower(colouring[j]);
            SmallVectors.removeComponent(shape.axis, colouring[j]);
        }

        colourer = new SmallMatrix(kernels, p, p, (i, j) -> colouring[j][i]);
    }

    static AxialStudent[] of(List<AxialShape> shapes, ChainContext context) {
        AxialStudent[] components = new AxialStudent[shapes.size()];
        for (int k = 0; k < components.length; k++) {
            components[k] = new AxialStudent(shapes.get(k), context.kernels(), context.random());
        }
        return components;
    }

    private static boolean factorFilled(Cholesky factor, AxialShape shape, double filler, double ridge) {
        int p = shape.axis.length;
        for (int i = 0; i < p; i++) {
            for (int j = 0; j <= i; j++) {
                factor.matrix()[i * p + j] =
                        shape.spread[i * p + j] + filler * shape.axis[i] * shape.axis[j] + (i == j ? ridge : 0);
            }
        }
        return factor.factor();
    }

    /** The log normalising constant for these degrees, less a term that depends on the dimension alone. */
    private double logScale(int degrees, double logDeterminant) {
        int across = dimension - 1;
        return LogGamma.value((degrees + across) / 2.0)
                - LogGamma.value(degrees / 2.0)
                - 0.5 * across * Math.log(degrees)
                - 0.5 * logDeterminant;
    }

    double whitening(int row, int column) {
        return whitening[column][row];
    }

    /**
     * A move that is reversible for this distribution: it draws the hidden length of the vector behind {@code from},
     * and mixes that vector with fresh noise (a Crank-Nicolson step). A step of 1 is an independent draw.
     */
    void move(double[] from, double cosine, double squaredDistance, double step, double[] to) {
        int degrees = shape.degrees;

        double kept = step == 1
                ? 0
                : Math.sqrt((1 - step * step) * radial.sample() / (degrees * cosine * cosine + squaredDistance));
        double first = kept * cosine * Math.sqrt(degrees) + step * random.normal();
        double along = Math.copySign(Math.sqrt((first * first + step * step * otherDegrees.sample()) / degrees), first);
        random.fillNormal(noise);
        double[] across = colourer.times(noise);
        for (int j = 0; j < dimension; j++) {
            to[j] = kept * from[j] + (along - kept * cosine) * shape.axis[j] + step * across[j];
        }
        // Of the two ends of the axis, the nearer keeps the curve the same way round.
        SmallVectors.scale(Math.copySign(1 / Math.sqrt(SmallVectors.dot(to, to)), SmallVectors.dot(from, to)), to);
    }
}
