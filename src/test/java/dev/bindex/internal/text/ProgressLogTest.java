package dev.bindex.internal.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressLogTest {
    /** The log of a run that does 1,000 sweeps a second. */
    private static List<String> run(long seconds) {
        List<String> lines = new ArrayList<>();
        AtomicLong clock = new AtomicLong(-7);
        ProgressLog log = new ProgressLog("Sweeps", lines::add, clock::get);
        for (long second = 1; second <= seconds; second++) {
            clock.addAndGet(TimeUnit.SECONDS.toNanos(1));
            log.update(1000 * second, 1000 * seconds, second < 40 ? "warm-up" : "sampling");
        }
        return lines;
    }

    @Test
    void aShortRunLogsNothing() {
        assertThat(run(29)).isEmpty();
    }

    @Test
    void aLongRunLogsEveryHalfMinute() {
        assertThat(run(80))
                .containsExactly(
                        "Sweeps: 30,000 of 80,000 (37%) after 0:00:30, warm-up",
                        "Sweeps: 60,000 of 80,000 (75%) after 0:01:00, sampling");
    }

    @Test
    void aRunOfDaysDoesNotFloodTheLog() {
        assertThat(run(TimeUnit.DAYS.toSeconds(3))).hasSizeBetween(50, 100);
    }
}
