package dev.bindex.internal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bindex.internal.text.Numbers;
import dev.bindex.internal.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrintingTest {
    @ParameterizedTest
    @CsvSource({
        "0,0",
        "0.5,0.500",
        "-0.012345,-0.0123",
        "9.996,10.0",
        "99.96,100",
        "12345.6,12346",
        "1e-7,1.00e-07",
        "NaN,-"
    })
    void numbersShowThreeDigits(double value, String text) {
        assertThat(Numbers.format(value)).isEqualTo(text);
    }

    @Test
    void wrappingKeepsCommandsWhole() {
        String command = Text.command("resume", "it's " + "long ".repeat(20));
        assertThat(command).startsWith("\n  bindex resume ");
        assertThat(Text.wrap("word ".repeat(20) + command))
                .isEqualTo("word ".repeat(15) + "word\n" + "word ".repeat(4) + command);
    }

    @Test
    void runningOutOfMemoryInAWorkerNamesTheRemedy() {
        Failure failure = Failure.of(new CompletionException(new OutOfMemoryError("Java heap space")));
        assertThat(failure.exitCode()).isEqualTo(1);
        assertThat(failure.message()).contains("BINDEX_OPTS=-Xmx").hasLineCount(1);
    }

    @Test
    void onlyABugShowsAStackTrace() {
        assertThat(Failure.of(new UncheckedIOException("The disk is full.", new IOException("ENOSPC"))))
                .isEqualTo(new Failure(1, "Error: The disk is full."));
        assertThat(Failure.of(new IllegalStateException("odd")).message()).contains("bug", "\tat ");
    }
}
