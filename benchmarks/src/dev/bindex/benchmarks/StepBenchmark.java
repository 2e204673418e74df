package dev.bindex.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** Each {@link Step}, vector beside scalar. */
public class StepBenchmark extends Timed {
    @Param
    public Step step;

    @Param({"vector", "scalar"})
    public String kernels;

    private Runnable prepared;

    @Setup
    public void prepare() {
        prepared = step.prepare(Workload.kernels(kernels));
    }

    @Benchmark
    public void step() {
        prepared.run();
    }
}
