package dev.bindex.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ProgressTextTest {
    private static final long SECOND = 1_000_000_000;

    private long now;

    private String after(long seconds, ProgressText progress, long done) {
        now += seconds * SECOND;
        progress.update(done, 1000, "sampling");
        return progress.take(false);
    }

    @Test
    void aConsoleGetsABarOnlyOnceTheJobHasLastedAndThenLosesIt() {
        ProgressText progress = new ProgressText("Sweeps", ProgressText.Style.CONSOLE, () -> now);
        assertThat(after(0, progress, 100)).isEmpty();
        String bar = after(2, progress, 500);
        assertThat(bar).isEqualTo("\rSweeps [" + "=".repeat(15) + " ".repeat(15) + "] 50% of 1,000, sampling");
        assertThat(progress.take(true)).isEqualTo("\r" + " ".repeat(bar.length() - 1) + "\r");
        assertThat(progress.take(true)).isEmpty();
    }

    @Test
    void aLogGetsWholeLinesAndAQuietJobNone() {
        ProgressText log = new ProgressText("Sweeps", ProgressText.Style.LOG, () -> now);
        ProgressText quiet = new ProgressText("Sweeps", ProgressText.Style.QUIET, () -> now);
        assertThat(after(2, log, 10)).isEmpty();
        assertThat(after(30, log, 500)).isEqualTo("Sweeps: 500 of 1,000 (50%) after 0:00:32, sampling\n");
        assertThat(after(30, quiet, 500)).isEmpty();
    }
}
