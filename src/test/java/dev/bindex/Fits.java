package dev.bindex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bindex.internal.study.Scenario;
import dev.bindex.model.Family;
import dev.bindex.model.Trial;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/** Small fits, and ways to compare them, for the tests of the API and of the fit folder. */
public final class Fits {
    public static final int WARMUP = 60;
    public static final int DRAWS = 120;
    public static final Trial TRIAL = trial(Family.BINOMIAL, 1);
    public static final Model MODEL = model(Family.BINOMIAL);

    private Fits() {}

    public static Trial trial(Family family, long seed) {
        return new Scenario(120, 3, true, false).simulate(family, seed).trial();
    }

    public static Model model(Family family) {
        return Bindex.model(family).chains(2).warmup(WARMUP).draws(DRAWS).seed(7);
    }

    /** Every aligned draw, chain by chain. */
    public static double[][][] draws(Fit fit) {
        return Arrays.stream(fit.chains()).mapToObj(fit::draws).toArray(double[][][]::new);
    }

    /** The SHA-256 of each file that matches, by name. */
    public static Map<String, String> hashes(Path folder, String glob) {
        Map<String, String> hashes = new TreeMap<>();
        try (var files = Files.newDirectoryStream(folder, glob)) {
            for (Path file : files) {
                byte[] hash = MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file));
                hashes.put(file.getFileName().toString(), HexFormat.of().formatHex(hash));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError(e);
        }
        return hashes;
    }

    public static void assertSameChains(Path folder, Path expected) {
        assertThat(hashes(folder, "chain-*.npy")).isNotEmpty().isEqualTo(hashes(expected, "chain-*.npy"));
    }

    public static Path copy(Path folder, Path to, String glob) throws IOException {
        Files.createDirectories(to);
        try (var files = Files.newDirectoryStream(folder, glob)) {
            for (Path file : files) {
                Files.copy(file, to.resolve(file.getFileName()));
            }
        }
        return to;
    }

    /** Runs with a listener that interrupts the thread once this many sweeps are done. */
    public static void interruptAfter(long sweeps, Consumer<ProgressListener> run) {
        ProgressListener interrupter = progress -> {
            if (progress.sweeps() >= sweeps) {
                Thread.currentThread().interrupt();
            }
        };
        try {
            assertThatThrownBy(() -> run.accept(interrupter)).isInstanceOf(CancellationException.class);
            assertThat(Thread.currentThread().isInterrupted()).isTrue();
        } finally {
            Thread.interrupted();
        }
    }

    /** Resumes, and returns all that the user was told. */
    public static String notices(Resumption resumption) {
        List<String> notices = new ArrayList<>();
        resumption
                .progress(new ProgressListener() {
                    @Override
                    public void update(Progress progress) {}

                    @Override
                    public void notice(String message) {
                        notices.add(message);
                    }
                })
                .run();
        return String.join("\n", notices);
    }

    /** The bytes that this thread has allocated so far. */
    public static long allocated() {
        return Allocation.THREADS.getCurrentThreadAllocatedBytes();
    }

    private static final class Allocation {
        static final com.sun.management.ThreadMXBean THREADS =
                (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    }
}
