package dev.bindex.internal.cli;

import static dev.bindex.internal.cli.SmallTrial.fit;
import static dev.bindex.internal.cli.SmallTrial.refuse;
import static dev.bindex.internal.cli.SmallTrial.succeed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What only a real process shows: streams, the locale and signals. */
@Timeout(120)
class ProcessTest {
    @TempDir
    Path scratch;

    @Test
    void standardInputInAnotherLocaleGivesTheSameText() throws Exception {
        Path data = SmallTrial.write(scratch);
        String expected = succeed(fit(data, scratch.resolve("here"))).out();
        List<String> turkish = List.of("-Duser.language=tr", "-Duser.country=TR", "-Dfile.encoding=ISO-8859-9");
        Process process =
                start(Cli.process(turkish, fit(Path.of("-"), scratch.resolve("there"), "--family", "gaussian"))
                        .redirectInput(data.toFile()));
        assertThat(new String(process.getInputStream().readAllBytes(), UTF_8)).isEqualTo(expected);
        assertThat(process.waitFor()).isZero();
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows has no SIGTERM")
    void aStoppedFitPrintsTheCommandThatResumesIt() throws Exception {
        Path out = scratch.resolve("my fit");
        Process process = start(Cli.process(List.of(), fit(SmallTrial.write(scratch), out, "--warmup", 100_000_000)));
        try {
            while (process.isAlive() && Files.notExists(out.resolve("fit.json"))) {
                Thread.sleep(20);
            }
            process.destroy();
            assertThat(process.waitFor()).isEqualTo(143);
        } finally {
            process.destroyForcibly();
        }
        assertThat(errors()).contains("bindex resume '" + out + "'").doesNotContain("Error");
        assertThat(refuse("draws", out)).contains("no draws yet");
    }

    @Test
    void aClosedPipeEndsWithOneMessage() throws Exception {
        succeed(fit(SmallTrial.write(scratch), scratch, "--draws", 2000));
        Process process = start(Cli.process(List.of(), "draws", scratch));
        process.getInputStream().close();
        assertThat(process.waitFor()).isEqualTo(1);
        assertThat(errors())
                .containsOnlyOnce("Error: Cannot write to standard output")
                .doesNotContain("\tat ");
    }

    private Process start(ProcessBuilder builder) throws IOException {
        return builder.redirectError(scratch.resolve("errors.txt").toFile()).start();
    }

    private String errors() throws IOException {
        return Files.readString(scratch.resolve("errors.txt"));
    }
}
