package dev.bindex.internal.sampler.group;

import java.util.Arrays;

/** The Clenshaw-Curtis rule on [0, 1]. Its nodes include both ends, and it is symmetric about the middle. */
final class ClenshawCurtis {
    final double[] nodes;
    final double[] weights;

    ClenshawCurtis(int intervals) {
        nodes = new double[intervals + 1];
        weights = new double[intervals + 1];
        Arrays.setAll(nodes, j -> (1 - StrictMath.cos(Math.PI * j / intervals)) / 2);
        Arrays.setAll(weights, j -> weight(j, intervals));
    }

    private static double weight(int j, int intervals) {
        double sum = 1;
        for (int k = 1; 2 * k <= intervals; k++) {
            sum -= (2 * k == intervals ? 1 : 2) * StrictMath.cos(2 * Math.PI * k * j / intervals) / (4 * k * k - 1);
        }
        return sum / intervals / (j == 0 || j == intervals ? 2 : 1);
    }
}
