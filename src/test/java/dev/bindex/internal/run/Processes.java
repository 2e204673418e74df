package dev.bindex.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.abort;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Runs and watches other processes. */
public final class Processes {
    /** How a process ended, and all that it printed. */
    public record Ending(int exit, String output) {}

    private Processes() {}

    public static Ending run(ProcessBuilder builder) throws IOException, InterruptedException {
        return end(builder.redirectErrorStream(true).start());
    }

    /** Skips the test unless this command runs and succeeds. */
    public static void assumeWorks(String what, String... command) throws InterruptedException {
        try {
            assumeTrue(run(new ProcessBuilder(command)).exit() == 0, what + " does not work here");
        } catch (IOException e) {
            abort(what + " is not installed");
        }
    }

    static Ending end(Process process) throws IOException, InterruptedException {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        return new Ending(process.waitFor(), output);
    }

    /** Waits for something that a running process brings about. */
    static void await(Process process, BooleanSupplier condition) throws IOException, InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
        while (!condition.getAsBoolean()) {
            if (!process.isAlive()) {
                throw new AssertionError("The process ended early: " + end(process));
            }
            if (System.nanoTime() > deadline) {
                throw new AssertionError("The process got nowhere.");
            }
            LockSupport.parkNanos(500_000);
        }
    }
}
