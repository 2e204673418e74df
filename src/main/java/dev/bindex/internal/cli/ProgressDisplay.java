package dev.bindex.internal.cli;

import dev.bindex.internal.text.ProgressLog;
import java.time.Duration;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/**
 * On a terminal, a progress bar that appears at the first update and is erased when closed. Elsewhere, a
 * {@link ProgressLog}. Thread-safe.
 */
final class ProgressDisplay implements AutoCloseable {
    private static final int WIDTH = 78;
    private static final int REFRESH_MILLIS = 200;

    private final Console console;
    private final String label;
    private final boolean quiet;
    private final @Nullable ProgressLog log;
    private @Nullable ProgressBar bar;

    ProgressDisplay(Console console, String label, boolean terminal, boolean quiet) {
        this.console = console;
        this.label = label;
        this.quiet = quiet;
        this.log = terminal ? null : new ProgressLog(label, console::note, System::nanoTime);
    }

    void update(long done, long total) {
        update(done, total, "");
    }

    synchronized void update(long done, long total, String stage) {
        if (quiet) {
            return;
        }
        if (log != null) {
            log.update(done, total, stage);
            return;
        }
        if (bar == null) {
            bar = new ProgressBarBuilder()
                    .setTaskName(label)
                    .setInitialMax(total)
                    .startsFrom(done, Duration.ZERO)
                    .setStyle(ProgressBarStyle.ASCII)
                    .setUpdateIntervalMillis(REFRESH_MILLIS)
                    .setConsumer(new DelegatingProgressBarConsumer(this::draw, WIDTH))
                    .build();
        }
        bar.maxHint(total).stepTo(done).setExtraMessage(stage);
    }

    /** The bar draws from a thread of its own, which may come late. */
    private synchronized void draw(String line) {
        if (bar != null) {
            console.status(line);
        }
    }

    @Override
    public void close() {
        ProgressBar closing;
        synchronized (this) {
            closing = bar;
            bar = null;
            console.status("");
        }
        if (closing != null) {
            closing.close();
        }
    }
}
