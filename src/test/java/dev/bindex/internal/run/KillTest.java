package dev.bindex.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.Bindex;
import dev.bindex.Fit;
import dev.bindex.Fits;
import dev.bindex.internal.cli.Cli;
import dev.bindex.internal.run.Processes.Ending;
import dev.bindex.internal.store.ChainRecord;
import dev.bindex.internal.store.FitFolder;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Stops real processes. For a longer search, set {@code -Dbindex.kills}. */
class KillTest {
    private static final int KILLS = Integer.getInteger("bindex.kills", 14);
    /** So long that no process ends by itself. The last resume picks the real length. */
    private static final long ENDLESS = 1_000_000_000;

    @TempDir
    Path root;

    @Test
    void killedAtManyPointsItEndsWithTheBytesOfAnUnbrokenRun() throws Exception {
        Path folder = root.resolve("killed");
        Random random = new Random(20_220_501);
        kill(folder, 1, () -> Files.exists(folder.resolve("bindex.lock")), random);
        int inWarmUp = 0;
        int inSampling = 0;
        for (int kill = 1; kill < KILLS; kill++) {
            long target = sweeps(folder) + 1 + random.nextInt(kill < KILLS / 3 ? 200 : 2000);
            kill(folder, 1 + random.nextInt(4), () -> sweeps(folder) >= target, random);
            // Reading verifies each chain's header and checksum.
            List<ChainRecord> chains = FitFolder.read(folder).manifest().chains();
            inWarmUp += chains.stream()
                            .anyMatch(chain ->
                                    chain.draws() == 0 && chain.effort().sweeps() > 0)
                    ? 1
                    : 0;
            inSampling += chains.stream().anyMatch(chain -> chain.draws() > 0) ? 1 : 0;
        }
        assertThat(inWarmUp).isPositive();
        assertThat(inSampling).isPositive();

        long draws = Fit.open(folder).drawCount(0)
                + Fit.open(folder).drawCount(1)
                + Fit.open(folder).drawCount(2)
                + 1;
        Path unbroken = root.resolve("unbroken");
        Ending resumed = Processes.run(FitProcess.builder(folder, draws, 2));
        assertThat(Processes.run(FitProcess.builder(unbroken, draws, 3))).isEqualTo(resumed);
        Fits.assertSameChains(folder, unbroken);
        assertThat(Fits.hashes(folder, "bindex.tmp.*")).isEmpty();

        // The program has no --add-modules, and the library prints nothing of its own.
        assertThat(resumed)
                .isEqualTo(new Ending(
                        0, "scalar kernels (the JVM was started without --add-modules jdk.incubator.vector)"));
        assertThat(Fit.open(folder).summary().kernels()).isEqualTo("scalar");
    }

    @Test
    @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Windows has no SIGTERM")
    void aRunningCommandHoldsItsFolderAndSigtermLosesNothing() throws Exception {
        Path data = root.resolve("trial.csv");
        Path folder = root.resolve("stopped");
        assertThat(Cli.run("simulate", "--n", 100, "--p", 2, "--out", data).exit())
                .isZero();
        // With no timed checkpoint, only a clean stop can save the draws.
        Process process = Cli.process(List.of(), fit(data, folder, ENDLESS))
                .redirectErrorStream(true)
                .start();
        try {
            Processes.await(
                    process, () -> folder.resolve("chain-1.npy").toFile().length() > 128);
            assertThatThrownBy(Bindex.resume(folder)::run)
                    .isInstanceOf(UncheckedIOException.class)
                    .hasMessageContaining("is in use");
            process.toHandle().destroy();
            assertThat(Processes.end(process).output()).contains("resume " + folder);
        } finally {
            process.destroyForcibly();
        }

        Fit stopped = Fit.open(folder);
        assertThat(stopped.drawCount(0)).isPositive();
        long draws = stopped.drawCount(0) + stopped.drawCount(1) + 1;
        assertThat(Cli.run("resume", folder, "--draws", draws).exit()).isZero();
        assertThat(Cli.run(fit(data, root.resolve("unbroken"), draws)).exit()).isZero();
        Fits.assertSameChains(folder, root.resolve("unbroken"));
    }

    private static Object[] fit(Path data, Path folder, long draws) {
        return new Object[] {
            "fit",
            data,
            "--outcome=y",
            "--treatment=a",
            "--index=x1,x2",
            "--chains=2",
            "--warmup=50",
            "--checkpoint-seconds=1000",
            "--draws",
            draws,
            "--out",
            folder
        };
    }

    private static void kill(Path folder, int threads, BooleanSupplier when, Random random) throws Exception {
        Process process = FitProcess.builder(folder, ENDLESS, threads).start();
        try {
            Processes.await(process, when);
            LockSupport.parkNanos(random.nextInt(10_000_000));
            assertThat(process.isAlive()).isTrue();
        } finally {
            process.destroyForcibly().waitFor();
        }
    }

    private static long sweeps(Path folder) {
        if (Files.notExists(folder.resolve("fit.json"))) {
            return 0;
        }
        return FitFolder.read(folder).manifest().chains().stream()
                .mapToLong(chain -> chain.effort().sweeps())
                .sum();
    }
}
