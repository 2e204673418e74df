package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.numeric.OrderStatistics;
import java.util.stream.IntStream;

/** Quantiles of patients' values, which are left in their order. */
final class Quantiles {
    private Quantiles() {}

    static double of(double[] values, double share) {
        return ofFirst(values.clone(), values.length, share);
    }

    /** Each arm's, the control's first; 0 for an arm that a sample has missed. */
    static double[] byArm(double[] values, FittedValues patients, double share) {
        double[][] byArm = new double[patients.arms()][values.length];
        int[] count = new int[byArm.length];
        for (int i = 0; i < values.length; i++) {
            int arm = (int) patients.arm[i];
            byArm[arm][count[arm]++] = values[i];
        }
        return IntStream.range(0, count.length)
                .mapToDouble(arm -> ofFirst(byArm[arm], count[arm], share))
                .toArray();
    }

    private static double ofFirst(double[] values, int count, double share) {
        int rank = Math.max(0, Math.min(count - 1, (int) (share * count)));
        OrderStatistics.select(values, 0, count, rank);
        return values[rank];
    }
}
