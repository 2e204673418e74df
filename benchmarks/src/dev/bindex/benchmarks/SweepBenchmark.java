package dev.bindex.benchmarks;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.model.Family;
import dev.bindex.model.Method;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A whole sweep after warm-up, with the copy of its draw. */
public class SweepBenchmark extends Timed {
    @Param
    public Method method;

    /** Those that both methods fit. The others run with {@code -p method=EXACT -p family=SURVIVAL}, and so on. */
    @Param({"BINOMIAL", "GAUSSIAN", "POISSON"})
    public Family family;

    @Param({"vector", "scalar"})
    public String kernels;

    private Sampler sampler;
    private double[] draw;

    @Setup
    public void warmUp() {
        Design design = Workload.design(family, method);
        sampler = Samplers.of(design, Workload.kernels(kernels)).create(0);
        draw = new double[design.layout().size()];
        while (sampler.sweeps() < design.settings().warmup()) {
            sampler.sweep();
        }
    }

    @Benchmark
    public void sweep() {
        sampler.sweep();
        sampler.copyDraw(draw);
    }
}
