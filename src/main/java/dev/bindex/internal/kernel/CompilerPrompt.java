package dev.bindex.internal.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Brings vector passes to the optimising compiler for little work, whatever the JVM's options. The compiler wants a
 * profile, which some calls on real rows give, and thousands of calls, which may be on no rows at all. That is why each
 * vector loop has a return for no rows ahead of it: those calls then cost nothing, and leave the loop's profile alone.
 */
final class CompilerPrompt {
    /** For each real call. By default C2 asks for 5,000 calls, so it then has the profile of about 40 real ones. */
    private static final int MOST_EMPTY_CALLS = 128;

    /** By now the passes are in the compiler's queue, and the processor is better left to it. */
    private static final int ROUNDS_WITHOUT_PAUSE = 48;

    /** The JIT drops from its queue a method that has not been called for 50 ms. */
    private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    /** A pass that still boxes after this long may always do so, as under a debugger. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private CompilerPrompt() {}

    /**
     * Returns when no pass allocates. Where the JVM cannot tell, or has no C2, it does nothing.
     *
     * @param passes each calls its kernel once for each number of rows that it is given
     */
    static void compile(List<Consumer<int[]>> passes, int rows) {
        LongSupplier allocated = allocationCounter();
        if (allocated.getAsLong() < 0 || !JitSupport.compilesVectors()) {
            return;
        }
        List<Consumer<int[]>> boxing = new ArrayList<>(passes);
        int emptyCalls = 1;
        long lastGain = System.nanoTime();
        for (int round = 0; !boxing.isEmpty() && !Thread.currentThread().isInterrupted(); round++) {
            int[] calls = new int[1 + emptyCalls];
            calls[0] = rows;
            // The empty calls start slowly, since the launcher's options have a pass compiled after a hundred calls.
            emptyCalls = Math.min(2 * emptyCalls, MOST_EMPTY_CALLS);
            if (boxing.removeIf(pass -> allocatesNothing(pass, calls, allocated)) || round < ROUNDS_WITHOUT_PAUSE) {
                lastGain = System.nanoTime();
            } else if (System.nanoTime() - lastGain > PATIENCE_NANOS) {
                return;
            } else {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
    }

    private static boolean allocatesNothing(Consumer<int[]> pass, int[] calls, LongSupplier allocated) {
        long before = allocated.getAsLong();
        pass.accept(calls);
        return allocated.getAsLong() == before;
    }

    /** Gives the bytes that the calling thread has allocated, or -1. */
    private static LongSupplier allocationCounter() {
        try {
            ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
            return threads.isThreadAllocatedMemorySupported() ? threads::getCurrentThreadAllocatedBytes : () -> -1;
        } catch (RuntimeException | LinkageError notHotSpot) {
            return () -> -1;
        }
    }
}
