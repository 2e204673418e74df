package dev.bindex.internal.text;

import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Progress for a log file: a line now and then, and none at all in a short run. Not thread-safe. */
public final class ProgressLog {
    private static final long LEAST_GAP_NANOS = Duration.ofSeconds(30).toNanos();

    /** The gaps grow to this share of the time so far, so that a run of days logs about a hundred lines. */
    private static final double GAP_SHARE = 0.1;

    private final String label;
    private final Consumer<String> lines;
    private final LongSupplier nanoClock;
    private final long start;
    private long due = LEAST_GAP_NANOS;

    public ProgressLog(String label, Consumer<String> lines, LongSupplier nanoClock) {
        this.label = label;
        this.lines = lines;
        this.nanoClock = nanoClock;
        this.start = nanoClock.getAsLong();
    }

    public void update(long done, long total, String stage) {
        long elapsed = nanoClock.getAsLong() - start;
        if (elapsed < due) {
            return;
        }
        due = elapsed + Math.max(LEAST_GAP_NANOS, (long) (GAP_SHARE * (double) elapsed));
        Duration time = Duration.ofNanos(elapsed);
        lines.accept(String.format(
                Locale.ROOT,
                "%s: %s of %s (%d%%) after %d:%02d:%02d%s",
                label,
                Numbers.count(done),
                Numbers.count(total),
                (int) (100.0 * (double) done / (double) total),
                time.toHours(),
                time.toMinutesPart(),
                time.toSecondsPart(),
                stage.isEmpty() ? "" : ", " + stage));
    }
}
