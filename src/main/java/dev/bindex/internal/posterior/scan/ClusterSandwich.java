package dev.bindex.internal.posterior.scan;

import dev.bindex.internal.numeric.Partition;
import java.util.Arrays;

/**
 * Makes a smooth test's components independent under the covariance of the clusters' own sums. The sums are not
 * centred, so a z cannot pass the root of their number, and few clusters make the test cautious and never rash.
 */
final class ClusterSandwich {
    private final Partition clusters;
    private final int order;
    private final double[] sums;
    private final double[][] root;

    ClusterSandwich(Partition clusters, int order) {
        this.clusters = clusters;
        this.order = order;
        sums = new double[clusters.count() * order];
        root = new double[order][order];
    }

    /**
     * @param components each one's value in each bin, scaled so that the least variance that it may have is 1
     * @param z each component's sum of scores on entry, and its z on return
     */
    void whiten(double[][] components, byte[] binOf, double[] score, double[] z) {
        Arrays.fill(sums, 0);
        for (int i = 0; i < score.length; i++) {
            int first = clusters.partOf(i) * order;
            for (int k = 0; k < order; k++) {
                sums[first + k] += components[k][binOf[i]] * score[i];
            }
        }
        // Cholesky's factor, with a floor under each pivot.
        for (int k = 0; k < order; k++) {
            for (int j = 0; j <= k; j++) {
                double left = covariance(k, j);
                for (int earlier = 0; earlier < j; earlier++) {
                    left -= root[k][earlier] * root[j][earlier];
                }
                root[k][j] = j == k ? Math.sqrt(Math.max(1, left)) : left / root[j][j];
                z[k] = j == k ? z[k] / root[k][k] : z[k] - root[k][j] * z[j];
            }
        }
    }

    private double covariance(int k, int j) {
        double sum = 0;
        for (int first = 0; first < sums.length; first += order) {
            sum += sums[first + k] * sums[first + j];
        }
        return sum;
    }
}
