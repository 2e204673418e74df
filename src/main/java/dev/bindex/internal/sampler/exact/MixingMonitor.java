package dev.bindex.internal.sampler.exact;

import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.state.ContrastTerms;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.List;

/**
 * Estimates, by batch means, the worst autocorrelation time in one window of warm-up. It watches what convergence will be
 * judged on: the linear main effects, the family's own parameters, the groups' sds, and the contrasts of patients spread through the trial.
 */
final class MixingMonitor {
    private static final int PATIENTS = 32;
    private static final int BATCH = 12;
    private static final int LEAST_BATCHES = 4;

    private final Likelihood likelihood;
    private final int rows;
    private final int patients;
    private final int[][] contrasts;
    private final double[] first;
    private final double[] sum;
    private final double[] squares;
    private final double[] batchSquares;
    private final double[] partial;
    private final double[] partialSquares;
    private long count;

    MixingMonitor(ChainContext context) {
        likelihood = context.likelihood();
        rows = context.design().rows();
        patients = Math.min(PATIENTS, rows);
        contrasts = ContrastTerms.of(context.design()).stream()
                .map(contrast -> contrast.withAdditive(context.design()))
                .toArray(int[][]::new);
        int size = patients
                + context.design().main().size()
                + context.design().groups().size()
                + context.design().family().parameters().size();
        first = new double[size];
        sum = new double[size];
        squares = new double[size];
        batchSquares = new double[size];
        partial = new double[size];
        partialSquares = new double[size];
    }

    void add(Parameters point) {
        boolean endsBatch = ++count % BATCH == 0;
        for (int j = 0; j < sum.length; j++) {
            double value = watched(point, j);
            first[j] = count == 1 ? value : first[j];
            partial[j] += value - first[j];
            partialSquares[j] += (value - first[j]) * (value - first[j]);
            if (endsBatch) {
                sum[j] += partial[j];
                squares[j] += partialSquares[j];
                batchSquares[j] += partial[j] * partial[j] / BATCH;
                partial[j] = partialSquares[j] = 0;
            }
        }
    }

    private double watched(Parameters point, int j) {
        if (j < patients) {
            // The patients take turns at the contrasts.
            double contrast = 0;
            for (int term : contrasts[j % contrasts.length]) {
                contrast += likelihood.valueOf(term, (int) ((long) j * rows / patients));
            }
            return contrast;
        }
        if (j >= sum.length - point.groupSd.length) {
            return point.groupSd[sum.length - 1 - j];
        }
        return j - patients < point.m.length ? point.m[j - patients] : point.family[j - patients - point.m.length];
    }

    boolean hasEstimate() {
        return count >= LEAST_BATCHES * BATCH;
    }

    /** The longest autocorrelation time, in sweeps. */
    double worstTime() {
        long batches = count / BATCH;
        double worst = 0;
        for (int j = 0; j < sum.length; j++) {
            double centring = sum[j] * sum[j] / (double) (batches * BATCH);
            double between = (batchSquares[j] - centring) / (double) (batches - 1);
            double total = (squares[j] - centring) / (double) (batches * BATCH - 1);
            worst = Math.max(worst, total > 0 ? between / total : BATCH);
        }
        // Batch means understate a time that nears the length of a batch. This corrects that roughly, as for an
        // autoregression.
        return worst / Math.sqrt(Math.max(0.05, 1 - worst / BATCH));
    }

    void sync(StateCodec codec) {
        for (double[] values : List.of(first, sum, squares, batchSquares, partial, partialSquares)) {
            codec.sync(values);
        }
        count = codec.sync(count);
    }
}
