package dev.bindex.benchmarks.guard;

import static dev.bindex.benchmarks.comparison.Averages.median;

import dev.bindex.benchmarks.comparison.ProbeJvm;
import dev.bindex.benchmarks.probe.Burst;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Times a step or a sweep in bursts that alternate between the two sides. Neighbouring bursts meet the same noise, so
 * the median of their ratios holds on a busy machine.
 *
 * @param doubled whether a slowdown is planted
 * @param allocating whether an allocation is planted
 */
record StepCheck(
        String name,
        boolean inBaseline,
        boolean inWorkingTree,
        boolean doubled,
        boolean allocating,
        Thoroughness thoroughness)
        implements GuardCheck {

    @Override
    public GuardResult attempt(ProbeJvm before, ProbeJvm now) throws IOException {
        if (!inWorkingTree) {
            return new GuardResult(name, Double.NaN, Double.NaN, Double.NaN, true, "GONE from the working tree");
        }
        ProbeJvm.Pending<?> prepared = now.prepare(name, doubled ? 2 : 1, allocating);
        if (inBaseline) {
            before.prepare(name, 1, false).await();
        }
        prepared.await();
        List<Burst> bursts = new ArrayList<>();
        List<Double> ratios = new ArrayList<>();
        for (int i = 0; i < thoroughness.bursts(); i++) {
            Burst burst = now.burst();
            bursts.add(burst);
            ratios.add(inBaseline ? burst.nanos() / before.burst().nanos() : Double.NaN);
        }
        return judge(median(bursts, Burst::nanos), median(bursts, Burst::bytes), median(ratios, Double::doubleValue));
    }

    private GuardResult judge(double nanos, double bytes, double ratio) {
        List<String> remarks = new ArrayList<>();
        if (ratio > thoroughness.limit()) {
            remarks.add("SLOWER");
        }
        if (bytes > 0) {
            remarks.add("ALLOCATES");
        }
        boolean failed = !remarks.isEmpty();
        if (!inBaseline) {
            remarks.add("not in the baseline, so only its allocation is checked");
        }
        return new GuardResult(name, nanos, bytes, ratio, failed, String.join("  ", remarks));
    }
}
