package dev.bindex.internal.term;

import java.io.Serializable;

/**
 * What one chain keeps of the groups' intercepts, which are too many to be in each draw: their moments over its sweeps
 * after warm-up, in the outcome's units. Where groups are few, an intercept moves against the main effects' intercept and
 * against the average effect, so those two are kept with them. The arrays are never modified.
 *
 * @param mean of each grouping's intercepts in turn, then of the main intercept, then of the average effect
 * @param squares the sums of squared departures from those means
 * @param withMain the sums of each departure times that of the main intercept
 * @param withEffect the same with the average effect
 */
@SuppressWarnings("ArrayRecordComponent") // Long, and never compared.
public record InterceptMoments(long sweeps, double[] mean, double[] squares, double[] withMain, double[] withEffect)
        implements Serializable {
    /** The length of each array, for this many groups in all. */
    public static int size(int groups) {
        return groups + 2;
    }

    /** The main intercept's position. */
    public int mainPosition() {
        return mean.length - 2;
    }

    public int effectPosition() {
        return mean.length - 1;
    }

    /** The moments over this chain's sweeps and another's. */
    public InterceptMoments plus(InterceptMoments other) {
        long both = sweeps + other.sweeps;
        double share = (double) other.sweeps / (double) both;
        double mainGap = other.mean[mainPosition()] - mean[mainPosition()];
        double effectGap = other.mean[effectPosition()] - mean[effectPosition()];
        InterceptMoments sum =
                new InterceptMoments(both, mean.clone(), squares.clone(), withMain.clone(), withEffect.clone());
        for (int j = 0; j < mean.length; j++) {
            double gap = other.mean[j] - mean[j];
            double weighted = (double) sweeps * share * gap;
            sum.mean[j] += share * gap;
            sum.squares[j] += other.squares[j] + weighted * gap;
            sum.withMain[j] += other.withMain[j] + weighted * mainGap;
            sum.withEffect[j] += other.withEffect[j] + weighted * effectGap;
        }
        return sum;
    }
}
