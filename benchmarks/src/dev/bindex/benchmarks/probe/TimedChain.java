package dev.bindex.benchmarks.probe;

import dev.bindex.Chain;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.lang.ref.Reference;
import java.util.List;

/**
 * One chain that keeps no draws, for trials too large to fit often.
 *
 * @param seconds of processor time, from the trial to the last sweep
 * @param bytes of the heap that the trial and the chain then hold
 */
public record TimedChain(double seconds, double bytes) {
    static TimedChain of(PortableTrial data, long seed, int warmup, int draws) {
        ThreadMXBean thread = ManagementFactory.getThreadMXBean();
        long start = thread.getCurrentThreadCpuTime();
        Chain chain = data.model(seed).warmup(warmup).chain(data.trial(), 1);
        chain.warmUp();
        double[] draw = new double[chain.parameterNames().size()];
        for (int left = draws; left > 0; left--) {
            chain.sweep();
            chain.copyDraw(draw);
        }
        double seconds = (double) (thread.getCurrentThreadCpuTime() - start) * 1e-9;
        try {
            ManagementFactory.getMemoryMXBean().gc();
            long bytes =
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
            return new TimedChain(seconds, (double) bytes);
        } finally {
            Reference.reachabilityFence(chain);
            Reference.reachabilityFence(data);
        }
    }

    public static TimedChain fromWords(List<String> words) {
        return new TimedChain(Double.parseDouble(words.get(0)), Double.parseDouble(words.get(1)));
    }

    List<String> toWords() {
        return List.of(Double.toString(seconds), Double.toString(bytes));
    }
}
