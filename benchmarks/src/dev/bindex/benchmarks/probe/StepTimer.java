package dev.bindex.benchmarks.probe;

import com.sun.management.ThreadMXBean;
import java.lang.invoke.MethodHandle;
import java.lang.management.ManagementFactory;

/** Repeats a step in short bursts, by the thread's own clock, which stands still while other programs run. */
final class StepTimer {
    private static final ThreadMXBean THREAD = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final double BURST_NANOS = 10e6;
    private static final int WARM_UP_BURSTS = 30;

    /** A step that still allocates may be waiting for the JIT, and gets this long. */
    private static final int MOST_WARM_UP_BURSTS = 100;

    /** Where a planted allocation escapes to, so that the JIT cannot remove it. */
    static Object planted;

    private final MethodHandle step;
    private final int repeats;
    private final boolean allocate;
    private long calls = 1;

    /** Repeats above 1 plant a slowdown, and {@code allocate} plants one small array in each call. */
    StepTimer(MethodHandle step, int repeats, boolean allocate) {
        this.step = step;
        this.repeats = repeats;
        this.allocate = allocate;
    }

    void warmUp() throws Throwable {
        for (int done = 1; done <= MOST_WARM_UP_BURSTS; done++) {
            Burst burst = burst();
            calls = Math.max(1, Math.min(10 * calls, (long) (BURST_NANOS / burst.nanos())));
            if (done >= WARM_UP_BURSTS && burst.bytes() == 0) {
                return;
            }
        }
    }

    Burst burst() throws Throwable {
        long start = THREAD.getCurrentThreadCpuTime();
        long bytesBefore = THREAD.getCurrentThreadAllocatedBytes();
        for (long i = 0; i < calls; i++) {
            call();
        }
        long bytes = THREAD.getCurrentThreadAllocatedBytes() - bytesBefore;
        long nanos = THREAD.getCurrentThreadCpuTime() - start;
        return new Burst((double) nanos / (double) calls, (double) bytes / (double) calls);
    }

    private void call() throws Throwable {
        for (int i = 0; i < repeats; i++) {
            step.invokeExact();
        }
        if (allocate) {
            planted = new double[1];
        }
    }
}
