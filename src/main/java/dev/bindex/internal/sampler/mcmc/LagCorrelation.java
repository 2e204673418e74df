package dev.bindex.internal.sampler.mcmc;

import dev.bindex.internal.state.StateCodec;

/** The lag-one autocorrelation of each of some quantities, from their variances and mean squared jumps. */
public final class LagCorrelation {
    private final double[] previous;
    private final double[] mean;
    private final double[] squares;
    private final double[] squaredJumps;
    private long count;

    public LagCorrelation(int quantities) {
        previous = new double[quantities];
        mean = new double[quantities];
        squares = new double[quantities];
        squaredJumps = new double[quantities];
    }

    public void add(double[] values) {
        count++;
        for (int j = 0; j < mean.length; j++) {
            double deviation = values[j] - mean[j];
            mean[j] += deviation / (double) count;
            squares[j] += deviation * (values[j] - mean[j]);
            double jump = count == 1 ? 0 : values[j] - previous[j];
            squaredJumps[j] += jump * jump;
            previous[j] = values[j];
        }
    }

    /** From 0 to 1, which is also that of a quantity that never moved. */
    public double highest() {
        double highest = 0;
        for (int j = 0; j < mean.length; j++) {
            highest = Math.max(highest, squares[j] > 0 ? 1 - squaredJumps[j] / (2 * squares[j]) : 1);
        }
        return highest;
    }

    public void sync(StateCodec codec) {
        codec.sync(previous);
        codec.sync(mean);
        codec.sync(squares);
        codec.sync(squaredJumps);
        count = codec.sync(count);
    }
}
