package dev.bindex.benchmarks;

import dev.bindex.Bindex;
import dev.bindex.Predictions;
import dev.bindex.Predictor;
import dev.bindex.internal.study.SimulatedTrial;
import dev.bindex.model.Family;
import dev.bindex.table.Table;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** Predictions for 100,000 patients from 4,000 draws. */
@Fork(1)
@Warmup(iterations = 1, time = 1)
@Measurement(iterations = 3, time = 1)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class PredictBenchmark extends Timed {
    private static final int PATIENTS = 100_000;

    @Param({"1", "2"})
    public int threads;

    @Param({"vector", "scalar"})
    public String kernels;

    private final double[] index = new double[PATIENTS];
    private final double[] contrast = new double[PATIENTS];
    private final double[] tbi = new double[PATIENTS];
    private Predictor predictor;
    private double[][] rows;
    private Table table;

    @Setup
    public void fit() {
        // The API chooses its kernels once in each JVM, and every fork is a new one.
        System.setProperty("bindex.kernels", kernels);
        if (!Bindex.backend().kernels().equals(kernels)) {
            throw new IllegalStateException("The kernels are " + Bindex.backend());
        }
        predictor = Bindex.model(Family.BINOMIAL)
                .draws(1000)
                .fit(Workload.trial(Family.BINOMIAL))
                .predictor()
                .threads(threads);
        SimulatedTrial patients = Workload.SCENARIO.withPatients(PATIENTS).simulate(Family.BINOMIAL, 2);
        rows = patients.rows();
        table = patients.table();
    }

    @Benchmark
    public void meansAndTbi() {
        predictor.score(rows, index, contrast, tbi);
    }

    @Benchmark
    public Predictions everyColumn() {
        return predictor.predict(table);
    }
}
