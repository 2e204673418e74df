package dev.bindex.internal.host;

import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.ProgressLog;
import java.util.function.LongSupplier;

/** A job's progress as text for its host to write. A short job has none. Thread-safe. */
final class ProgressText {
    /** Where the text goes. */
    enum Style {
        /** One line that is redrawn, and at last erased. */
        CONSOLE,
        /** A line now and then. */
        LOG,
        QUIET
    }

    private static final long FIRST_NANOS = 1_000_000_000;
    private static final long REDRAW_NANOS = 250_000_000;
    private static final int BAR_WIDTH = 30;

    private final String label;
    private final Style style;
    private final LongSupplier nanoClock;
    private final ProgressLog log;
    private final StringBuilder pending = new StringBuilder();
    private long due;
    private int shownLength;

    ProgressText(String label, Style style, LongSupplier nanoClock) {
        this.label = label;
        this.style = style;
        this.nanoClock = nanoClock;
        log = new ProgressLog(label, this::line, nanoClock);
        due = nanoClock.getAsLong() + FIRST_NANOS;
    }

    synchronized void update(long done, long total, String stage) {
        if (style == Style.LOG) {
            log.update(done, total, stage);
        } else if (style == Style.CONSOLE && nanoClock.getAsLong() - due >= 0) {
            due = nanoClock.getAsLong() + REDRAW_NANOS;
            double share = Math.min(1, (double) done / (double) total);
            int filled = (int) (BAR_WIDTH * share);
            redraw(label + " [" + "=".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + (int) (100 * share)
                    + "% of " + Numbers.count(total) + (stage.isEmpty() ? "" : ", " + stage));
        }
    }

    /** A line that stays. As on the command line, it shows even when the job is quiet. */
    synchronized void line(String text) {
        erase();
        pending.append(text).append('\n');
    }

    synchronized String take(boolean ended) {
        if (ended) {
            erase();
        }
        String text = pending.toString();
        pending.setLength(0);
        return text;
    }

    private void erase() {
        if (shownLength > 0) {
            redraw("");
            pending.append('\r');
        }
    }

    private void redraw(String line) {
        pending.append('\r').append(line).append(" ".repeat(Math.max(0, shownLength - line.length())));
        shownLength = line.length();
    }
}
