package dev.bindex.internal.sampler.start;

import dev.bindex.internal.design.Multipliers;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import java.util.ArrayList;
import java.util.List;

/**
 * Two guesses at the direction for each contrast, from the residuals of the main effects: their linear interaction with the arm, and
 * their principal Hessian direction (Li, 1992), which finds a U-shaped effect that has no linear trend. Among many
 * covariates, a random start is too nearly orthogonal to the truth to find either.
 */
final class MomentDirections {
    private static final int POWER_ITERATIONS = 25;

    private MomentDirections() {}

    /** The likelihood must have just been evaluated with no contrast. {@code signal} is scratch space. */
    static List<double[]> of(ChainContext context, double[][] signal) {
        List<double[]> directions = new ArrayList<>();
        Multipliers contrasts = context.design().contrasts();
        for (int contrast = 0; contrast < contrasts.curves(); contrast++) {
            directions.addAll(of(context, contrasts.of(contrast), signal));
        }
        directions.removeIf(direction -> !Double.isFinite(direction[0]));
        return directions;
    }

    private static List<double[]> of(ChainContext context, double[][] multiplier, double[][] signal) {
        RowMatrix x = context.design().index();
        Kernels kernels = context.kernels();
        double[] zeros = new double[RowMatrix.CHUNK];
        double[] lanes = new double[Kernels.LANE_SCRATCH];
        double mean = 0;
        for (int chunk = 0; chunk < signal.length; chunk++) {
            kernels.multiplyAdd(
                    multiplier[chunk], context.likelihood().residual()[chunk], zeros, x.rowsIn(chunk), signal[chunk]);
            mean += kernels.sum(signal[chunk], x.rowsIn(chunk), lanes) / x.rows();
        }
        Cholesky correlation = new Cholesky(x.columns());
        correlation.factor(context.design().scaling().indexCorrelation());
        double[] linear = new double[x.columns()];
        double[] curved = new double[x.columns()];
        double[] part = new double[x.columns()];
        for (int chunk = 0; chunk < signal.length; chunk++) {
            kernels.transposeTimes(x.chunk(chunk), x.columns(), signal[chunk], x.rowsIn(chunk), part, lanes);
            SmallVectors.addScaled(1, part, linear);
        }
        correlation.solve(linear);
        context.random().fillDirection(curved);
        double[] index = new double[RowMatrix.CHUNK];
        for (int iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
            double[] next = new double[x.columns()];
            for (int chunk = 0; chunk < signal.length; chunk++) {
                int rows = x.rowsIn(chunk);
                kernels.project(x.chunk(chunk), x.columns(), curved, 0, rows, index);
                kernels.multiplyAdd(index, signal[chunk], zeros, RowMatrix.padded(rows), index);
                kernels.transposeTimes(x.chunk(chunk), x.columns(), index, rows, part, lanes);
                SmallVectors.addScaled(1, part, next);
            }
            correlation.solve(next);
            SmallVectors.addScaled(-mean * x.rows(), curved, next);
            SmallVectors.normalise(next);
            curved = next;
        }
        SmallVectors.normalise(linear);
        return List.of(linear, curved);
    }
}
