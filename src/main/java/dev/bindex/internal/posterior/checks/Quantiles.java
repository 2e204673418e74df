package dev.bindex.internal.posterior.checks;

import dev.bindex.internal.numeric.OrderStatistics;

/** Quantiles of patients' values, which are left in their order. */
final class Quantiles {
    private Quantiles() {}

    static double of(double[] values, double share) {
        return ofFirst(values.clone(), values.length, share);
    }

    /** The control arm's, then the treated arm's; 0 for an arm that a sample has missed. */
    static double[] byArm(double[] values, double[] treated, double share) {
        double[][] byArm = new double[2][values.length];
        int[] count = new int[2];
        for (int i = 0; i < values.length; i++) {
            int arm = (int) treated[i];
            byArm[arm][count[arm]++] = values[i];
        }
        return new double[] {ofFirst(byArm[0], count[0], share), ofFirst(byArm[1], count[1], share)};
    }

    private static double ofFirst(double[] values, int count, double share) {
        int rank = Math.max(0, Math.min(count - 1, (int) (share * count)));
        OrderStatistics.select(values, 0, count, rank);
        return values[rank];
    }
}
