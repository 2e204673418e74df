package dev.bindex.benchmarks.guard;

import java.util.Map;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/**
 * One JMH fork of one benchmark. Noise and a late JIT only ever add time and bytes, so each figure is the least over
 * the iterations.
 *
 * @param bytes allocated in a call, beyond what JMH itself allocates
 */
record Reading(double nanos, double bytes) {
    /** JMH allocates about half this in each iteration, however many calls it has. */
    private static final double HARNESS_BYTES = 1500;

    static Reading of(Class<?> benchmark, Map<String, String> parameters) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(benchmark.getName() + "\\.")
                .forks(1)
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        parameters.forEach(options::param);
        double nanos = Double.POSITIVE_INFINITY;
        double bytes = Double.POSITIVE_INFINITY;
        for (IterationResult iteration :
                new Runner(options.build()).runSingle().getAggregatedResult().getIterationResults()) {
            double perCall =
                    iteration.getSecondaryResults().get("gc.alloc.rate.norm").getScore();
            nanos = Math.min(nanos, iteration.getPrimaryResult().getScore());
            bytes = Math.min(
                    bytes,
                    Math.max(
                            0,
                            perCall
                                    - HARNESS_BYTES
                                            / (double) iteration.getMetadata().getAllOps()));
        }
        return new Reading(nanos, bytes);
    }
}
