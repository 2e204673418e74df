package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.state.StateCodec;

/** The parameters of an {@link AxialStudent}, with its weight and its tau2 in a mixture. */
public final class AxialShape {
    final double[] axis;

    /** The covariance across the axis, p by p, for an extent along it whose mean square is 1. */
    final double[] spread;

    /** Odd, so that the density needs only whole powers. */
    int degrees = 1;

    double weight = 1;
    ScaleShape scale = ScaleShape.BROAD;

    public AxialShape(int dimension) {
        axis = new double[dimension];
        spread = new double[dimension * dimension];
    }

    /** Takes the part of a covariance that lies across the axis. */
    static AxialShape of(double[] axis, double[] covariance, int degrees) {
        int p = axis.length;
        AxialShape shape = new AxialShape(p);
        double[] along = new double[p];
        SmallVectors.multiply(covariance, axis, along);
        double variance = SmallVectors.dot(axis, along);
        for (int i = 0; i < p; i++) {
            for (int j = 0; j < p; j++) {
                shape.spread[i * p + j] =
                        covariance[i * p + j] - axis[i] * along[j] - along[i] * axis[j] + variance * axis[i] * axis[j];
            }
        }
        SmallVectors.copy(axis, shape.axis);
        shape.degrees = degrees;

        return shape;
    }

    static AxialShape uniform(int dimension) {
        double[] axis = new double[dimension];
        double[] identity = new double[dimension * dimension];
        axis[0] = 1;
        for (int j = 0; j < dimension; j++) {
            identity[j * dimension + j] = 1;
        }
        return of(axis, identity, 1);
    }

    AxialShape with(double newWeight, ScaleShape newScale) {
        AxialShape copy = of(axis, spread, degrees);
        copy.weight = newWeight;
        copy.scale = newScale;
        return copy;
    }

    /** The mean variance across the axis. */
    double meanVariance() {
        double trace = 0;
        for (int j = 0; j < axis.length; j++) {
            trace += spread[j * axis.length + j];
        }
        return trace / (axis.length - 1);
    }

    public void sync(StateCodec codec) {
        codec.sync(axis);
        codec.sync(spread);
        degrees = codec.sync(degrees);
        weight = codec.sync(weight);
        scale = scale.sync(codec);
    }
}
