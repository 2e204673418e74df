package dev.bindex;

import static java.util.Objects.requireNonNull;

import dev.bindex.internal.run.Execution;
import dev.bindex.internal.run.ResumedFit;
import dev.bindex.internal.store.RunLength;
import dev.bindex.model.Trial;
import java.nio.file.Path;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;

/**
 * A request to finish an interrupted fit, or to extend a finished one. On the back end that began the fit, it ends
 * with the same bytes as an unbroken run. Immutable and thread-safe: each setter returns a copy.
 */
public final class Resumption {
    private final ResumedFit request;

    Resumption(Path folder) {
        this(new ResumedFit(
                requireNonNull(folder, "folder"), UnaryOperator.identity(), null, false, Execution.defaults()));
    }

    private Resumption(ResumedFit request) {
        this.request = request;
    }

    /**
     * {@return a copy that runs each chain to this total} It cancels any ESS that the fit was running for.
     *
     * @param count no fewer than the draws already kept
     */
    public Resumption draws(long count) {
        UnaryOperator<RunLength> others = request.lengthChange();
        return new Resumption(request.withLengthChange(
                length -> others.apply(length.withUntilEss(0)).withDraws(count)));
    }

    /**
     * {@return a copy that goes on until this ESS} See {@link Model#untilEss(double)}.
     *
     * @param ess the effective sample size
     */
    public Resumption untilEss(double ess) {
        return then(length -> length.withUntilEss(ess));
    }

    /**
     * {@return a copy with this cap on running until an ESS}
     *
     * @param count draws in each chain
     */
    public Resumption maxDraws(long count) {
        return then(length -> length.withMaxDraws(count));
    }

    /**
     * {@return a copy that takes the trial from the caller} That serves a folder whose own copy was deleted.
     *
     * @param trial must be the one that the fit began with
     */
    public Resumption trial(Trial trial) {
        return new Resumption(request.withData(requireNonNull(trial, "trial"), request.ignoreChangedData()));
    }

    /**
     * {@return a copy that goes on from the folder's copy of the trial even if the source file has changed}
     *
     * @param ignore false by default
     */
    public Resumption ignoreChangedData(boolean ignore) {
        return new Resumption(request.withData(request.trial(), ignore));
    }

    /**
     * {@return a copy that samples on at most this many threads}
     *
     * @param count as in {@link Model#threads}
     */
    public Resumption threads(int count) {
        return new Resumption(request.withExecution(request.execution().withThreads(count)));
    }

    /**
     * {@return a copy that takes its extra sampling threads from an executor}
     *
     * @param executor as in {@link Model#executor}
     */
    public Resumption executor(Executor executor) {
        return new Resumption(request.withExecution(request.execution().withExecutor(executor)));
    }

    /**
     * {@return a copy that reports its progress, and what it repairs}
     *
     * @param listener called on the thread that runs
     */
    public Resumption progress(ProgressListener listener) {
        return new Resumption(request.withExecution(request.execution().withObserver(new ListenerAdapter(listener))));
    }

    /**
     * {@return a copy that takes checkpoints this often}
     *
     * @param seconds 3 by default
     */
    public Resumption checkpointSeconds(double seconds) {
        return new Resumption(request.withExecution(request.execution().withCheckpointSeconds(seconds)));
    }

    /** {@return the finished fit} A damaged file is rebuilt from the last good state. A refusal changes nothing. */
    public Fit run() {
        return new Fit(request.run(), request.execution());
    }

    private Resumption then(UnaryOperator<RunLength> change) {
        return new Resumption(request.withLengthChange(
                length -> change.apply(request.lengthChange().apply(length))));
    }
}
