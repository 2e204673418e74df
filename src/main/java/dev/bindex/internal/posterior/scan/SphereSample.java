package dev.bindex.internal.posterior.scan;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.LogSum;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * An importance sample of the uniform distribution on the sphere, from angular central Gaussians stretched along
 * promising axes. A weighted sum over it is an unbiased estimate of the average over all directions, wherever the axes
 * came from.
 */
final class SphereSample {
    /** Puts the median squared cosine with the axis near 0.7, which is about the posterior's when evidence is marginal. */
    private static final double STRETCH_A_DIMENSION = 5;

    private final int dimension;
    private final double stretch;
    private final Random random;
    private final List<double[]> axes = new ArrayList<>();
    private final List<Integer> counts = new ArrayList<>();
    private final List<double[]> directions = new ArrayList<>();

    SphereSample(int dimension, Random random) {
        this.dimension = dimension;
        this.random = random;
        stretch = STRETCH_A_DIMENSION * (dimension - 1);
    }

    /** Draws directions around an axis of any length; a zero axis gives none. */
    void addAround(double[] towards, int count) {
        if (!(SmallVectors.dot(towards, towards) > 0)) {
            return;
        }
        double[] axis = towards.clone();
        SmallVectors.normalise(axis);
        axes.add(axis);
        counts.add(count);
        for (int k = 0; k < count; k++) {
            double[] direction = new double[dimension];
            for (int j = 0; j < dimension; j++) {
                direction[j] = random.nextGaussian();
            }
            SmallVectors.addScaled(Math.sqrt(stretch) * random.nextGaussian(), axis, direction);
            SmallVectors.normalise(direction);
            directions.add(direction);
        }
    }

    List<double[]> directions() {
        return directions;
    }

    /** The uniform density over the sum of the densities that all the draws came from. */
    double weight(double[] direction) {
        LogSum density = new LogSum();
        for (int k = 0; k < axes.size(); k++) {
            double cosine = SmallVectors.dot(axes.get(k), direction);
            double nearness = 1 - cosine * cosine * stretch / (1 + stretch);
            density.add(counts.get(k), -(Math.log(1 + stretch) + dimension * Math.log(nearness)) / 2);
        }
        return Math.max(Double.MIN_NORMAL, Math.exp(-density.log()));
    }
}
