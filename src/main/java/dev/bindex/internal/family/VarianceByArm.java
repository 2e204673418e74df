package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.random.Randomness;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Normal errors with a variance for each arm, each with the prior of a common one. Their geometric mean serves as the
 * dispersion, and their ratios to it weight the rows.
 */
final class VarianceByArm extends CommonVariance {
    private static final double[] ZEROS = new double[RowMatrix.CHUNK];

    private final Kernels kernels;

    /** The indicator of each arm after the control. */
    private final double[][][] inArm;

    private final double[][] rowWeight;
    private final ContinuousSampler[] chiSquared;
    private final double[] squares;
    private final double[] eta = new double[RowMatrix.CHUNK];
    private final double[] residual = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    VarianceByArm(OutcomeRows rows, LikelihoodKernel kernel, SingleKernel single, Kernels kernels, Randomness random) {
        super(rows, kernel, single, random);
        this.kernels = kernels;
        int arms = rows.trial().arms().size();
        inArm = new double[arms - 1][][];
        Arrays.setAll(inArm, k -> rows.shape().vectorOf(row -> rows.arm(row) == k + 1 ? 1 : 0));
        rowWeight = rows.shape().newVector();
        squares = new double[arms];
        chiSquared = new ContinuousSampler[arms];
        Arrays.setAll(
                chiSquared,
                arm -> random.chiSquared(2.0 * PRIOR_SHAPE
                        + (double) IntStream.range(0, rows.shape().rows())
                                .filter(row -> rows.arm(row) == arm)
                                .count()));
        use(DoubleStream.generate(() -> 1).limit(arms).toArray());
    }

    static double dispersion(double[] variances, int arms) {
        double product = 1;
        for (int arm = 0; arm < arms; arm++) {
            product *= variances[arm];
        }
        return Math.pow(product, 1.0 / arms);
    }

    @Override
    public void use(double[] variances) {
        double dispersion = dispersion(variances, variances.length);
        double control = dispersion / variances[0];
        for (int chunk = 0; chunk < rowWeight.length; chunk++) {
            Arrays.fill(rowWeight[chunk], control);
            for (int k = 0; k < inArm.length; k++) {
                SmallVectors.addScaled(dispersion / variances[k + 1] - control, inArm[k][chunk], rowWeight[chunk]);
            }
        }
    }

    @Override
    public double pass(int chunk, double[] linearPredictor, double[] score, double[] weight, double[] scratch) {
        int count = rows.shape().rowsIn(chunk);
        // The plain residuals wait in the weights' array.
        super.pass(chunk, linearPredictor, weight, score, scratch);
        kernels.multiplyAdd(weight, rowWeight[chunk], ZEROS, count, score);
        double value = -0.5 * kernels.dot(weight, score, count, scratch);
        System.arraycopy(rowWeight[chunk], 0, weight, 0, count);
        return value;
    }

    @Override
    public double pass(int number, float[] y, Strip strip) {
        narrow(rowWeight, number, strip, strip.first);
        return Gaussian.weighted(y, strip.first, strip);
    }

    @Override
    public void draw(double[] variances, Current current, boolean adapting) {
        Arrays.fill(squares, 0);
        for (int chunk = 0; chunk < rowWeight.length; chunk++) {
            int count = rows.shape().rowsIn(chunk);
            double[] linearPredictor = current.linearPredictor(chunk, eta);
            double[] outcome = rows.outcome()[chunk];
            for (int i = 0; i < count; i++) {
                residual[i] = (outcome[i] - linearPredictor[i]) * (outcome[i] - linearPredictor[i]);
            }
            squares[0] += kernels.sum(residual, count, lanes);
            for (int k = 0; k < inArm.length; k++) {
                double own = kernels.dot(residual, inArm[k][chunk], count, lanes);
                squares[k + 1] += own;
                squares[0] -= own;
            }
        }
        for (int arm = 0; arm < squares.length; arm++) {
            variances[arm] = (2 * PRIOR_SCALE + Math.max(0, squares[arm])) / chiSquared[arm].sample();
        }
        use(variances);
        current.reevaluate();
    }
}
