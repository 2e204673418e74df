package dev.bindex.benchmarks;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.ModelSettings;
import dev.bindex.internal.study.DemoTrial;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** A step on beta in the demo's trial, with and without merging its equal rows. */
public class MergeBenchmark extends Timed {
    @Param({"EXACT_DIRECTION", "PAPER_DIRECTION"})
    public Step step;

    @Param({"true", "false"})
    public boolean merged;

    @Param({"vector", "scalar"})
    public String kernels;

    private Runnable prepared;

    static Trial demoTrial() {
        return DemoTrial.columns().encode(DemoTrial.table(DemoTrial.SEED)).trial();
    }

    @Setup
    public void prepare() {
        ModelSettings settings = ModelSettings.defaults(Family.BINOMIAL, step.method(), 1);
        Design design = merged ? Design.of(demoTrial(), settings) : Design.unmerged(demoTrial(), settings);
        prepared = step.prepare(design, Workload.kernels(kernels));
    }

    @Benchmark
    public void directionStep() {
        prepared.run();
    }
}
