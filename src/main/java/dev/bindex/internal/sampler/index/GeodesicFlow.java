package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.SmallMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.List;

/**
 * The motion of a direction in Hamiltonian Monte Carlo, along great circles (Byrne and Girolami 2013). The sphere is that
 * of z = L'beta / |L'beta|, where LL' = kappa S + p I is about the posterior precision of beta: S is the covariates'
 * correlation, kappa the information in a typical curve, and p stands for the flat prior. On it the posterior is
 * nearly round, however the covariates are correlated. Time is in units of the posterior's sd there.
 */
final class GeodesicFlow {
    /** The variance of the slope, a knot interval, of a spline whose coefficients are independent with variance 1. */
    private static final double SLOPE_VARIANCE = 2.0 / 3;

    /** b = L'^-1 z: the direction, though not of length 1. */
    final double[] b;

    private final Randomness random;
    private final DirectionPrior prior;
    private final double[] priorCentre;
    private final double kappa;
    private final int p;
    private final SmallMatrix toSphere;
    private final SmallMatrix fromSphere;
    private final SmallMatrix gradientToSphere;
    private final double[] z;
    private final double[] velocity;
    private final double typicalTimeUnit;

    /** The information that a curve gains from its curvature, for each unit of tau2 squared. */
    private final double perRoughness;

    private final double typicalRoughness;
    private final double smoothStiffness;

    private double timeUnit;
    private double squaredLength;

    /** The anchors, which may be few, show how wide the posterior is. */
    GeodesicFlow(ChainContext context, int term, double information, double totalWeight, List<Parameters> anchors) {
        IndexDesign index = context.design().indexTerms().get(term);
        random = context.random();
        prior = context.directionPrior(term);
        priorCentre = prior.centre();
        p = index.dimension();
        kappa = information + 0.01 * p;
        Cholesky precision = new Cholesky(p, false);
        double[] lower = precision.matrix();
        SmallVectors.addScaled(kappa, index.correlation(), lower);
        for (int j = 0; j < p; j++) {
            lower[j * p + j] += p;
        }
        precision.factor();
        double[][] inverse = new double[p][p];
        for (int j = 0; j < p; j++) {
            inverse[j][j] = 1;
            precision.solveLower(inverse[j]);
        }
        toSphere = new SmallMatrix(context.kernels(), p, p, (i, j) -> j < i ? 0 : lower[j * p + i]);
        fromSphere = new SmallMatrix(context.kernels(), p, p, (i, j) -> inverse[i][j]);
        gradientToSphere = new SmallMatrix(context.kernels(), p, p, (i, j) -> inverse[j][i]);
        z = new double[p];
        velocity = new double[p];
        b = new double[p];
        double spread = meanSquaredSine(
                anchors.stream().map(anchor -> anchor.indices[term].beta).toList());
        typicalTimeUnit = Math.max(
                1 / Math.sqrt(kappa + p + prior.concentration()), Math.asin(Math.sqrt(spread)) / Math.sqrt(2 * p));
        perRoughness =
                SLOPE_VARIANCE * totalWeight * Math.pow(context.design().basis().positionScale(), 2);
        typicalRoughness = anchors.stream()
                .mapToDouble(anchor -> roughness(anchor.indices[term], anchor.dispersion()))
                .average()
                .orElseThrow();
        smoothStiffness = p + prior.concentration() + Math.max(0.3 * kappa, kappa - typicalRoughness);
    }

    /** Between draws half the list apart, on the sphere of z. */
    private double meanSquaredSine(List<double[]> draws) {
        int half = draws.size() / 2;
        double sum = 0;
        for (int i = 0; i < half; i++) {
            place(draws.get(i));
            double[] first = z.clone();
            place(draws.get(i + half));
            sum += WalkRecord.squaredSine(first, z) / half;
        }
        return Math.min(1, sum);
    }

    private void place(double[] beta) {
        System.arraycopy(toSphere.times(beta), 0, z, 0, p);
        squaredLength = 1 / SmallVectors.dot(z, z);
        SmallVectors.normalise(z);
    }

    private double roughness(IndexParameters term, double dispersion) {
        return perRoughness * Math.pow(term.roughness(), 2) / dispersion;
    }

    /** Starts with a fresh velocity. A rough curve narrows the posterior, so time runs slower where tau2, which the move holds, is large. */
    void start(IndexParameters from, double dispersion) {
        timeUnit = typicalTimeUnit
                * Math.sqrt((smoothStiffness + typicalRoughness) / (smoothStiffness + roughness(from, dispersion)));
        place(from.beta);
        random.fillNormal(velocity);
        SmallVectors.removeComponent(z, velocity);
    }

    /** The kinetic energy, and the Jacobian: a uniform beta has the density |b|^-p on the sphere of z. */
    double energy() {
        return 0.5 * (SmallVectors.dot(velocity, velocity) + p * Math.log(squaredLength));
    }

    /** Turns along the great circle by 2 atan(speed * time / 2), which keeps volume as the exact angle does, and needs no sine. */
    void drift(double duration) {
        double time = duration * timeUnit;
        double squaredSpeed = SmallVectors.dot(velocity, velocity);
        double squaredTangent = 0.25 * squaredSpeed * time * time;
        double cosine = (1 - squaredTangent) / (1 + squaredTangent);
        double sineOverSpeed = time / (1 + squaredTangent);
        for (int j = 0; j < p; j++) {
            double before = z[j];
            z[j] = cosine * before + sineOverSpeed * velocity[j];
            velocity[j] = cosine * velocity[j] - sineOverSpeed * squaredSpeed * before;
        }
        System.arraycopy(fromSphere.times(z), 0, b, 0, p);
        squaredLength = SmallVectors.dot(b, b);
    }

    /** The sd of x'b, which follows from |z|^2 = kappa b'Sb + p b'b = 1. */
    double indexSd() {
        return Math.sqrt((1 - p * squaredLength) / kappa);
    }

    /**
     * Changes the velocity by the gradient of the log posterior.
     *
     * @param gradient of the log likelihood in the coefficients slope * b of the index; it is overwritten
     * @param slope the index's multiple of x'b, which is inversely proportional to {@link #indexSd}
     */
    void kick(double duration, double[] gradient, double slope) {
        // The index keeps its sd, which adds a multiple of S b. By the same identity that is a multiple of b, and one
        // of z.
        double alongB = slope * SmallVectors.dot(b, gradient) * p / (1 - p * squaredLength) - p / squaredLength;
        double pull = 0;
        if (prior.concentration() > 0) {
            double length = Math.sqrt(squaredLength);
            double logPrior = prior.logDensity(b) / length;
            double sign = Math.tanh(logPrior);
            pull = sign * prior.concentration() / length;
            alongB -= sign * logPrior / squaredLength;
        }
        for (int j = 0; j < p; j++) {
            gradient[j] = slope * gradient[j] + alongB * b[j] + pull * priorCentre[j];
        }
        SmallVectors.addScaled(duration * timeUnit, gradientToSphere.times(gradient), velocity);
        SmallVectors.removeComponent(z, velocity);
    }

    /** Writes the direction that the last drift reached. */
    void direction(double[] beta) {
        SmallVectors.copy(b, beta);
        SmallVectors.normalise(beta);
    }
}
