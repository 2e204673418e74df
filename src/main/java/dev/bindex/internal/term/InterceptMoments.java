package dev.bindex.internal.term;

import java.io.Serializable;

/**
 * What one chain keeps of the groups' intercepts, which are too many to be in each draw: their moments over its sweeps
 * after warm-up, in the outcome's units. The arrays are never modified.
 *
 * @param mean of each grouping's intercepts in turn, and last of the main effects' intercept
 * @param squares the sums of squared departures from those means
 * @param products the sums of each departure times that of the main effects' intercept
 */
@SuppressWarnings("ArrayRecordComponent") // Long, and never compared.
public record InterceptMoments(long sweeps, double[] mean, double[] squares, double[] products)
        implements Serializable {
    /** The moments over this chain's sweeps and another's. */
    public InterceptMoments plus(InterceptMoments other) {
        long both = sweeps + other.sweeps;
        double share = (double) other.sweeps / (double) both;
        int last = mean.length - 1;
        InterceptMoments sum = new InterceptMoments(both, mean.clone(), squares.clone(), products.clone());
        for (int j = 0; j <= last; j++) {
            double gap = other.mean[j] - mean[j];
            sum.mean[j] += share * gap;
            sum.squares[j] += other.squares[j] + (double) sweeps * share * gap * gap;
            sum.products[j] += other.products[j] + (double) sweeps * share * gap * (other.mean[last] - mean[last]);
        }
        return sum;
    }
}
