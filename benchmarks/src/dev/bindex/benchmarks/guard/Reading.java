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
 * @param bytes allocated in one iteration, by JMH as well as the benchmark
 * @param calls made in that iteration
 */
record Reading(double nanos, double bytes, long calls) {
    /** What JMH allocates in an iteration varies by less than this. One vector a call would be many times more. */
    private static final double HARNESS_JITTER = 1000;

    /** The bytes a call, beyond what JMH allocates around a loop that allocates nothing. */
    double bytesBeyond(Reading clean) {
        return bytes > clean.bytes + HARNESS_JITTER ? (bytes - clean.bytes) / (double) calls : 0;
    }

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
        long calls = 0;
        for (IterationResult iteration :
                new Runner(options.build()).runSingle().getAggregatedResult().getIterationResults()) {
            long count = iteration.getMetadata().getAllOps();
            double total =
                    iteration.getSecondaryResults().get("gc.alloc.rate.norm").getScore() * (double) count;
            nanos = Math.min(nanos, iteration.getPrimaryResult().getScore());
            if (total < bytes) {
                bytes = total;
                calls = count;
            }
        }
        return new Reading(nanos, bytes, calls);
    }
}
