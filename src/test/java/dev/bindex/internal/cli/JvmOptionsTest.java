package dev.bindex.internal.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The options that users put in BINDEX_OPTS, after those of jvm.options. */
class JvmOptionsTest {
    /** Whether a heap's size suits depends on the machine's memory, so one line sets that. The last line is the Windows launcher's. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "-Xmx512m",
                "-XX:MaxRAM=24g -Xmx512m",
                "-Xmx16m",
                "-XX:-UseSerialGC -XX:+UseG1GC -Xmx512m",
            })
    void javaStartsWithoutAWarningFromTheCollector(String flags) throws Exception {
        Process process = Cli.process(List.of(flags.split(" ")), "--version")
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        assertThat(output).contains("bindex ").doesNotContain("[warning]");
    }
}
