package dev.bindex.internal.term;

import java.util.Arrays;

/**
 * Codes K arms by K - 1 orthogonal contrasts, which are Helmert's. The arms are then the corners of a regular simplex with edges
 * of length 1, and the control is at the origin. So if every contrast has one prior, each pair of arms has that prior too, and no
 * arm is special. Two arms have one contrast, which is 1 for the treated.
 */
public final class ArmCoding {
    private ArmCoding() {}

    /** What a contrast adds to an arm's effect against the control, which is arm 0. */
    public static double weight(int arm, int contrast) {
        if (arm <= contrast) {
            return 0;
        }
        return arm == contrast + 1
                ? Math.sqrt((arm + 1) / (2.0 * arm))
                : 1 / Math.sqrt(2.0 * (contrast + 1) * (contrast + 2));
    }

    /** The weight of each of so many contrasts. */
    public static double[] of(int arm, int contrasts) {
        double[] code = new double[contrasts];
        Arrays.setAll(code, contrast -> weight(arm, contrast));
        return code;
    }

    /**
     * Writes a weighted sum of the contrasts' coefficients. These are interleaved, as a chain keeps them: the first coefficient of
     * every contrast, then the second of each, and so on.
     */
    public static void combine(double[] weights, double[] interleaved, int from, double[] out, int to, int count) {
        for (int j = 0; j < count; j++) {
            double sum = 0;
            for (int contrast = 0; contrast < weights.length; contrast++) {
                sum += weights[contrast] * interleaved[from + j * weights.length + contrast];
            }
            out[to + j] = sum;
        }
    }

    /** The same for whole arrays. */
    public static void combine(double[] weights, double[] interleaved, double[] out) {
        combine(weights, interleaved, 0, out, 0, out.length);
    }

    /** Each of some vectors once for each contrast, with its coefficients interleaved among zeros. */
    public static double[][] forEachContrast(double[][] vectors, int contrasts) {
        double[][] all = new double[vectors.length * contrasts][];
        for (int k = 0; k < all.length; k++) {
            double[] vector = vectors[k / contrasts];
            all[k] = new double[vector.length * contrasts];
            for (int j = 0; j < vector.length; j++) {
                all[k][j * contrasts + k % contrasts] = vector[j];
            }
        }
        return all;
    }

    /** For each of so many contrasts, the weights that pick it alone. */
    public static double[][] singles(int contrasts) {
        double[][] weights = new double[contrasts][contrasts];
        for (int contrast = 0; contrast < contrasts; contrast++) {
            weights[contrast][contrast] = 1;
        }
        return weights;
    }
}
