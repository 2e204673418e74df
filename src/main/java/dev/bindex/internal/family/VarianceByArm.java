package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.LikelihoodKernel;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SingleKernel;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.random.Randomness;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/**
 * Normal errors with a variance for each arm, each with the prior of a common one. Their geometric mean serves as the
 * dispersion, and their ratio weights the rows.
 */
final class VarianceByArm extends CommonVariance {
    static final List<FamilyParameter> PARAMETERS = List.of(
            variance("phi[control]", "residual variance under control"),
            variance("phi[treated]", "residual variance under treatment"));

    private static final double[] ZEROS = new double[RowMatrix.CHUNK];

    private final Kernels kernels;
    private final double[][] treated;
    private final double[][] rowWeight;
    private final ContinuousSampler controlChiSquared;
    private final ContinuousSampler treatedChiSquared;
    private final double[] eta = new double[RowMatrix.CHUNK];
    private final double[] residual = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    VarianceByArm(OutcomeRows rows, LikelihoodKernel kernel, SingleKernel single, Kernels kernels, Randomness random) {
        super(rows, kernel, single, random);
        this.kernels = kernels;
        treated = rows.shape().newVector();
        rowWeight = rows.shape().newVector();
        double treatedCount = 0;
        for (int chunk = 0; chunk < treated.length; chunk++) {
            for (int i = 0; i < rows.shape().rowsIn(chunk); i++) {
                treated[chunk][i] = rows.arm()[chunk][i] > 0 ? 1 : 0;
                treatedCount += treated[chunk][i];
            }
        }
        controlChiSquared = random.chiSquared(2 * PRIOR_SHAPE + rows.shape().rows() - treatedCount);
        treatedChiSquared = random.chiSquared(2 * PRIOR_SHAPE + treatedCount);
        use(new double[] {1, 1});
    }

    static double dispersion(double[] variances) {
        return Math.sqrt(variances[0] * variances[1]);
    }

    @Override
    public void use(double[] variances) {
        double control = Math.sqrt(variances[1] / variances[0]);
        double difference = 1 / control - control;
        for (int chunk = 0; chunk < rowWeight.length; chunk++) {
            double[] weight = rowWeight[chunk];
            double[] indicator = treated[chunk];
            for (int i = 0; i < weight.length; i++) {
                weight[i] = control + difference * indicator[i];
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
        double squares = 0;
        double treatedSquares = 0;
        for (int chunk = 0; chunk < treated.length; chunk++) {
            int count = rows.shape().rowsIn(chunk);
            double[] linearPredictor = current.linearPredictor(chunk, eta);
            double[] outcome = rows.outcome()[chunk];
            for (int i = 0; i < count; i++) {
                residual[i] = (outcome[i] - linearPredictor[i]) * (outcome[i] - linearPredictor[i]);
            }
            squares += kernels.sum(residual, count, lanes);
            treatedSquares += kernels.dot(residual, treated[chunk], count, lanes);
        }
        variances[0] = (2 * PRIOR_SCALE + Math.max(0, squares - treatedSquares)) / controlChiSquared.sample();
        variances[1] = (2 * PRIOR_SCALE + treatedSquares) / treatedChiSquared.sample();
        use(variances);
        current.reevaluate();
    }
}
