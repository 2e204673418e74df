package dev.bindex.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.internal.run.Processes.Ending;
import dev.bindex.internal.store.Recovery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the machine can do to a fit, done to a real process. */
class HostFaultsTest {
    private static final int DRAWS = 50;
    private static final int MORE_DRAWS = 600;

    @TempDir
    static Path finished;

    @TempDir
    Path folder;

    @BeforeAll
    static void fit() throws Exception {
        assertThat(Processes.run(FitProcess.builder(finished, DRAWS, 2)).exit()).isZero();
    }

    @BeforeEach
    void copyFit() throws IOException {
        Fits.copy(finished, folder, "*");
    }

    /** A limit on file size fails a write part-way, as a full disk does, and binds root too. */
    @Test
    void aFullDiskLeavesAFitThatOpensAndResumes(@TempDir Path unbroken) throws Exception {
        Processes.assumeWorks("prlimit", "prlimit", "--fsize=1000", "true");
        Ending full = Processes.run(FitProcess.builder(folder, MORE_DRAWS, 2, "prlimit", "--fsize=70001"));
        assertThat(full.exit()).isOne();
        assertThat(full.output()).containsPattern("Cannot write \\S+chain-\\d.npy: .*disk has room");
        assertThat(Fit.open(folder).summary().partial()).isTrue();

        Map<String, String> before = Fits.hashes(folder, "*");
        Ending stillFull = Processes.run(FitProcess.builder(folder, MORE_DRAWS, 2, "prlimit", "--fsize=1000"));
        assertThat(stillFull.output()).containsPattern("Cannot write \\S+fit.json");
        assertThat(Fits.hashes(folder, "*")).isEqualTo(before);

        Processes.run(FitProcess.builder(folder, MORE_DRAWS, 2));
        Processes.run(FitProcess.builder(unbroken, MORE_DRAWS, 2));
        Fits.assertSameChains(folder, unbroken);
    }

    @Test
    void aReadOnlyFolderIsNamedAndLeftAsItWas() throws Exception {
        Map<String, String> before = Fits.hashes(folder, "*");
        assumeTrue(folder.toFile().setWritable(false, false), "a folder cannot be made read-only here");
        try {
            // Root writes anywhere, unless it gives up that power.
            String[] limiter = Files.isWritable(folder)
                    ? new String[] {"setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"}
                    : new String[0];
            Processes.assumeWorks(
                    "setpriv",
                    Stream.concat(Arrays.stream(limiter), Stream.of("test", "!", "-w", folder.toString()))
                            .toArray(String[]::new));
            Ending refused = Processes.run(FitProcess.builder(folder, MORE_DRAWS, 2, limiter));
            assertThat(refused.output()).contains("Cannot write " + folder, "Permission denied", "read-only");
            assertThat(Fit.open(folder).isComplete()).isTrue();
        } finally {
            folder.toFile().setWritable(true);
        }
        assertThat(Fits.hashes(folder, "*")).isEqualTo(before);
    }

    @Test
    void aRivalInThisJvmIsRefusedAndDoesNotFreeTheFolderForAnotherProcess() throws Exception {
        try (Recovery holder = Recovery.of(folder)) {
            assertThat(holder.repairs()).isEmpty();
            assertThatThrownBy(Bindex.resume(folder)::run).hasMessageContaining("is in use");
            assertThatThrownBy(() -> Fits.MODEL.replace(true).fit(Fits.TRIAL, folder))
                    .hasMessageContaining("is in use");
            assertThat(Processes.run(FitProcess.builder(folder, MORE_DRAWS, 2)).output())
                    .contains("is in use");
        }
        Fits.assertSameChains(folder, finished);
    }

    @Test
    void onOtherKernelsAFitGoesOnAndSaysThatItsBytesMayDiffer() throws IOException {
        assumeTrue(Bindex.backend().kernels().equals("vector"), "this JVM has only the scalar kernels too");
        assertThat(Fits.notices(Bindex.resume(folder).draws(2 * DRAWS)))
                .contains("another back end", "bytes may differ");

        Fit fit = Fit.open(folder);
        assertThat(fit.drawCount(2)).isEqualTo(2 * DRAWS);
        assertThat(fit.summary().warnings()).anyMatch(warning -> warning.contains("bytes may differ"));
        byte[] old = Files.readAllBytes(finished.resolve("chain-3.npy"));
        assertThat(Arrays.copyOfRange(Files.readAllBytes(folder.resolve("chain-3.npy")), 128, old.length))
                .isEqualTo(Arrays.copyOfRange(old, 128, old.length));
    }
}
