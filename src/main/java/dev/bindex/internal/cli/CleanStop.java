package dev.bindex.internal.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Turns Ctrl-C and SIGTERM into an interrupt, and holds the JVM while chains write their last checkpoint. */
final class CleanStop {
    /** Time for a command to tidy up. One that is blocked on a pipe ignores the interrupt, and has nothing to lose. */
    private static final long GRACE_MILLIS = 300;

    private static final long CHECKPOINT_SECONDS = 30;

    private static volatile boolean sampling;

    private CleanStop() {}

    /** Says that chains have started, whose work deserves a longer wait. */
    static void awaitCheckpoint() {
        sampling = true;
    }

    static int run(IntSupplier command) {
        Thread worker = Thread.currentThread();
        CountDownLatch finished = new CountDownLatch(1);
        Thread hook = new Thread(() -> stop(worker, finished), "bindex-stop");
        Runtime.getRuntime().addShutdownHook(hook);
        try {
            return command.getAsInt();
        } finally {
            finished.countDown();
        }
    }

    private static void stop(Thread worker, CountDownLatch finished) {
        worker.interrupt();
        try {
            if (!finished.await(GRACE_MILLIS, TimeUnit.MILLISECONDS) && sampling) {
                finished.await(CHECKPOINT_SECONDS, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
