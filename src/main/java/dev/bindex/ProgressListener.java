package dev.bindex;

/**
 * Follows a run. It is called only on the thread that started the run, so it may be written in a single-threaded host
 * language. An exception from it stops the run cleanly, as an interrupt does, and reaches the caller.
 */
@FunctionalInterface
public interface ProgressListener {
    /**
     * Called up to about twenty times a second, and when the chains end.
     *
     * @param progress how far the run has come
     */
    void update(Progress progress);

    /**
     * Called with what the user should be told: a file that a resume repairs, a change of back end, or the ESS so far.
     *
     * @param message one or more sentences
     */
    default void notice(String message) {}
}
