package dev.bindex.internal.posterior.scan;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Partition;
import org.jspecify.annotations.Nullable;

/**
 * How the scores of a trial's rows depend on each other.
 *
 * @param clusters rows whose scores may be correlated in any way; null if all are independent
 * @param inflation for independent rows, how many times their squared scores may understate a sum's variance
 */
public record RowDependence(@Nullable Partition clusters, double inflation) {
    public static final RowDependence NONE = new RowDependence(null, 1);

    /** The sandwich variance of the sum of some scores. */
    public double varianceOfSum(double[] scores) {
        if (clusters == null) {
            return inflation * SmallVectors.dot(scores, scores);
        }
        double[] sums = new double[clusters.count()];
        for (int i = 0; i < scores.length; i++) {
            sums[clusters.partOf(i)] += scores[i];
        }
        return SmallVectors.dot(sums, sums);
    }
}
