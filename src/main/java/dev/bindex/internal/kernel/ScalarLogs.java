package dev.bindex.internal.kernel;

/** The scalar forms of the kernels on log(1 + factor * value). */
final class ScalarLogs {
    /** A running product is folded into the sum here, so that one logarithm serves many rows. */
    private static final double LARGEST_PRODUCT = 1e30;

    private ScalarLogs() {}

    static void log1p(double[] values, int from, int to, double factor, double[] out) {
        for (int i = from; i < to; i++) {
            out[i] = Math.log(1 + factor * values[i]);
        }
    }

    static double sumLog1p(double[] values, int from, int to, double factor) {
        double sum = 0;
        double product = 1;
        for (int i = from; i < to; i++) {
            product *= 1 + factor * values[i];
            if (product > LARGEST_PRODUCT) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return product == 1 ? sum : sum + Math.log(product);
    }

    static double sumInverse1p(double[] values, int from, int to, double factor) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += 1 / (1 + factor * values[i]);
        }
        return sum;
    }
}
