package dev.bindex.internal.run;

/** Hears how a run is going, on the thread that started it. */
public interface Observer {
    Observer NONE = new Observer() {};

    default void progress(long sweeps, long totalSweeps, boolean warmingUp) {}

    default void notice(String message) {}
}
