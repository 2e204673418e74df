package dev.bindex.internal.run;

import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.kernel.Blas;
import dev.bindex.internal.kernel.BlasFingerprint;
import dev.bindex.internal.kernel.KernelChoice;
import dev.bindex.internal.sampler.Sampler;
import dev.bindex.internal.store.ChainRecord;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** This release of bindex, on this machine. */
public final class Release {
    public static final String VERSION = readVersion();

    private static final String SAMPLER = ", sampler " + Sampler.STATE_VERSION + ", ";

    private Release() {}

    /** What a model's rounding depends on here. Runs with equal back ends give equal bytes. */
    static String backend(DrawLayout layout) {
        KernelChoice choice = KernelChoice.current();
        boolean usesBlas = Blas.mayRun(Math.max(layout.indexCount(), layout.mainCount()));
        return "bindex " + VERSION + SAMPLER + choice.fingerprint()
                + (usesBlas ? ", BLAS " + BlasFingerprint.current() : "");
    }

    /** Whether the sampler that last ran a chain follows the same path as this release's, rounding apart. */
    static boolean hasSamplerOf(ChainRecord chain) {
        return chain.backend().contains(SAMPLER);
    }

    /** The record of a chain that runs here. */
    static ChainRecord record(DrawLayout layout, int chain, long draws, ChainRecord.Effort effort, long restartedAt) {
        return new ChainRecord(chain, draws, 0, effort, KernelChoice.current().name(), backend(layout), restartedAt);
    }

    private static String readVersion() {
        try (InputStream in =
                Objects.requireNonNull(Release.class.getResourceAsStream("/dev/bindex/version.properties"))) {
            Properties properties = new Properties();
            properties.load(in);
            return Objects.requireNonNull(properties.getProperty("version"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
