package dev.bindex.internal.run;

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

    /** Runs with equal back ends give equal bytes. */
    static final String BACKEND = "bindex " + VERSION + ", sampler " + Sampler.STATE_VERSION + ", "
            + KernelChoice.current().fingerprint();

    private Release() {}

    /** The record of a chain that runs here. */
    static ChainRecord record(int chain, long draws, ChainRecord.Effort effort) {
        return new ChainRecord(chain, draws, 0, effort, KernelChoice.current().name(), BACKEND);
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
