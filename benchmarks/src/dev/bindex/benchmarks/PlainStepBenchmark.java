package dev.bindex.benchmarks;

import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * A Metropolis step on beta as one would first write it: scalar, in double precision, with each row's four splines
 * added to a banded matrix. It uses none of the engine's kernels.
 */
public class PlainStepBenchmark extends Timed {
    private static final int SPLINES = 11;
    private static final int INTERVALS = SPLINES - 3;
    private static final double STEP = 0.05;

    @Param({"workload", "demo"})
    public String trial;

    private final SplittableRandom random = new SplittableRandom(1);
    private final double[] gram = new double[SPLINES * SPLINES];
    private final double[] b = new double[SPLINES];
    private int p;
    private double[] x;
    private double[] weight;
    private double[] response;
    private double[] beta;
    private double[] proposed;
    private double logMarginal = Double.NEGATIVE_INFINITY;

    @Setup
    public void prepare() {
        Trial data = trial.equals("demo") ? MergeBenchmark.demoTrial() : Workload.trial(Family.BINOMIAL);
        p = data.indexNames().size();
        x = new double[data.size() * p];
        weight = new double[data.size()];
        response = new double[data.size()];
        for (int j = 0; j < p; j++) {
            DoubleBuffer column = data.covariate(data.indexNames().get(j));
            double[] values = new double[data.size()];
            column.get(values);
            double mean = Arrays.stream(values).average().orElseThrow();
            double sd = Math.sqrt(Arrays.stream(values)
                    .map(v -> (v - mean) * (v - mean))
                    .average()
                    .orElseThrow());
            for (int i = 0; i < values.length; i++) {
                x[i * p + j] = (values[i] - mean) / sd;
            }
        }
        for (int i = 0; i < weight.length; i++) {
            double arm = data.treated().get(i) - 0.5;
            weight[i] = arm * arm / 4;
            response[i] = arm * (data.outcome().get(i) - 0.5);
        }
        beta = new double[p];
        beta[0] = 1;
        proposed = new double[p];
    }

    @Benchmark
    public double step() {
        double squares = 0;
        for (int j = 0; j < p; j++) {
            proposed[j] = beta[j] + STEP * random.nextGaussian();
            squares += proposed[j] * proposed[j];
        }
        for (int j = 0; j < p; j++) {
            proposed[j] /= Math.sqrt(squares);
        }
        crossProducts();
        double value = marginal();
        if (Math.log(random.nextDouble()) < value - logMarginal) {
            System.arraycopy(proposed, 0, beta, 0, p);
            logMarginal = value;
        }
        return logMarginal;
    }

    private void crossProducts() {
        Arrays.fill(gram, 0);
        Arrays.fill(b, 0);
        for (int i = 0; i < weight.length; i++) {
            double u = 0;
            for (int j = 0; j < p; j++) {
                u += x[i * p + j] * proposed[j];
            }
            double position = (u < -3 ? 0 : u > 3 ? 6 : u + 3) * (INTERVALS / 6.0);
            int first = Math.min((int) position, INTERVALS - 1);
            double t = position - first;
            double s = 1 - t;
            double psi0 = s * s * s * (1.0 / 6);
            double psi3 = t * t * t * (1.0 / 6);
            double psi1 = 2.0 / 3 - t * t + 3 * psi3;
            double psi2 = 1 - psi0 - psi1 - psi3;
            int at = first * (SPLINES + 1);
            double w = weight[i];
            gram[at] += w * psi0 * psi0;
            gram[at + SPLINES] += w * psi1 * psi0;
            gram[at + SPLINES + 1] += w * psi1 * psi1;
            gram[at + 2 * SPLINES] += w * psi2 * psi0;
            gram[at + 2 * SPLINES + 1] += w * psi2 * psi1;
            gram[at + 2 * SPLINES + 2] += w * psi2 * psi2;
            gram[at + 3 * SPLINES] += w * psi3 * psi0;
            gram[at + 3 * SPLINES + 1] += w * psi3 * psi1;
            gram[at + 3 * SPLINES + 2] += w * psi3 * psi2;
            gram[at + 3 * SPLINES + 3] += w * psi3 * psi3;
            b[first] += response[i] * psi0;
            b[first + 1] += response[i] * psi1;
            b[first + 2] += response[i] * psi2;
            b[first + 3] += response[i] * psi3;
        }
    }

    /** Factors the matrix with a unit prior precision, in place. */
    private double marginal() {
        double value = 0;
        for (int i = 0; i < SPLINES; i++) {
            for (int j = 0; j <= i; j++) {
                double sum = gram[i * SPLINES + j] + (i == j ? 1 : 0);
                for (int k = 0; k < j; k++) {
                    sum -= gram[i * SPLINES + k] * gram[j * SPLINES + k];
                }
                gram[i * SPLINES + j] = i == j ? Math.sqrt(sum) : sum / gram[j * SPLINES + j];
                b[i] = i == j ? b[i] / gram[i * SPLINES + i] : b[i] - gram[i * SPLINES + j] * b[j];
            }
            value += 0.5 * b[i] * b[i] - Math.log(gram[i * SPLINES + i]);
        }
        return value;
    }
}
