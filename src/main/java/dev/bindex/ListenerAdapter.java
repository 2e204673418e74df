package dev.bindex;

import dev.bindex.internal.run.Observer;
import java.util.Objects;

/** Passes a run's reports on to the caller's listener. */
record ListenerAdapter(ProgressListener listener) implements Observer {
    ListenerAdapter {
        Objects.requireNonNull(listener, "listener");
    }

    @Override
    public void progress(long sweeps, long totalSweeps, boolean warmingUp) {
        listener.update(new Progress(sweeps, totalSweeps, warmingUp));
    }

    @Override
    public void notice(String message) {
        listener.notice(message);
    }
}
