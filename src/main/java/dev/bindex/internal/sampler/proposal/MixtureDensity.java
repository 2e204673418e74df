package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * The proposal mixture's density at one point. One matrix product serves all the components, and their powers are
 * whole, so dozens cost no logarithms. The direction's part is kept while tau2 moves.
 */
final class MixtureDensity {
    final AxialStudent[] components;

    /** Each component's cosine with the direction, and its squared distance from it. */
    final double[] cosines;

    final double[] distances;

    /** Densities are multiples of the exponential of this, which keeps them in range. */
    double logUnit;

    private final int dimension;
    private final SmallMatrix stacked;
    // Each component's constants, side by side, since with dozens of modes they take a third of a step's time.
    private final int[] degrees;
    private final double[] rootedScales;
    private final double[] weights;
    private final double[] scaleCentres;
    private final double[] scalePrecisions;

    private final double[] direction;
    private final double[] heights;
    private final double[] directionTerms;
    private final double[] terms;
    private double root = Double.NaN;
    private double total;

    MixtureDensity(AxialStudent[] components, Kernels kernels) {
        this.components = components;
        int count = components.length;
        int p = components[0].shape.axis.length;
        dimension = p;
        stacked = new SmallMatrix(kernels, count * (p + 1), p, (row, j) -> {
            AxialStudent component = components[row / (p + 1)];
            return row % (p + 1) == p ? component.shape.axis[j] : component.whitening(row % (p + 1), j);
        });
        degrees = Arrays.stream(components)
                .mapToInt(component -> component.shape.degrees)
                .toArray();
        rootedScales = each(component -> component.rootedScale);
        weights = each(component -> component.shape.weight / component.shape.scale.width());
        scaleCentres = each(component -> component.shape.scale.centre());
        scalePrecisions = each(component -> component.shape.scale.precision());
        cosines = new double[count];
        distances = new double[count];
        direction = new double[p];
        heights = new double[count];
        directionTerms = new double[count];
        terms = new double[count];
    }

    private double[] each(ToDoubleFunction<AxialStudent> constant) {
        return Arrays.stream(components).mapToDouble(constant).toArray();
    }

    boolean isAt(double[] beta) {
        return Arrays.equals(direction, beta);
    }

    void setDirection(double[] beta) {
        SmallVectors.copy(beta, direction);
        double[] products = stacked.times(beta);
        int count = components.length;
        double highest = 0;
        for (int k = 0, at = 0; k < count; k++) {
            double distance = 0;
            for (int end = at + dimension; at < end; at++) {
                distance += products[at] * products[at];
            }
            distances[k] = distance;
            cosines[k] = products[at++];
            double squaredCosine = cosines[k] * cosines[k];
            double closeness = degrees[k] / (degrees[k] * squaredCosine + distances[k]);
            heights[k] = rootedScales[k] * closeness;
            highest = heights[k] > highest ? heights[k] : highest;
            directionTerms[k] = weights[k] * power(squaredCosine * closeness, degrees[k] / 2);
        }
        double unit = 1 / highest;
        for (int k = 0; k < count; k++) {
            double height = heights[k] * unit;
            directionTerms[k] *= power(height, dimension / 2) * (dimension % 2 == 0 ? 1 : Math.sqrt(height));
        }
        logUnit = 0.5 * dimension * Math.log(highest);
        root = Double.NaN;
    }

    private static double power(double base, int exponent) {
        double result = 1;
        double square = base;
        for (int bits = exponent; bits > 0; bits >>= 1) {
            result *= (bits & 1) == 0 ? 1 : square;
            square *= square;
        }
        return result;
    }

    /** The density at the direction and this root of tau2. */
    double setScale(double rootOfTau2) {
        if (rootOfTau2 != root) {
            root = rootOfTau2;
            for (int k = 0; k < terms.length; k++) {
                terms[k] = directionTerms[k] / ScaleShape.fall(rootOfTau2 - scaleCentres[k], scalePrecisions[k]);
            }
            total = SmallVectors.sum(terms);
        }
        return total;
    }

    /** Each component's part of the density that {@link #setScale} last returned. */
    double[] terms() {
        return terms;
    }
}
