package dev.bindex.internal.store;

import dev.bindex.internal.state.SamplerReport;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How far a chain has come.
 *
 * @param chain its number, from 0
 * @param checksum the CRC-32C of its first {@code draws} rows on disk; 0 for a chain in memory
 * @param kernels the kernels that last ran it, "vector" or "scalar"
 * @param backend the release and kernels that last ran it; equal back ends give equal bytes
 * @param restartedAt the draws that it had when a sampler other than theirs took over, or 0 if none has
 */
public record ChainRecord(
        int chain, long draws, long checksum, Effort effort, String kernels, String backend, long restartedAt)
        implements Serializable {
    /** Odd and huge, so that the streams of restarts stay clear of one another and of every chain's number. */
    private static final long RESTART_STRIDE = 0x9E3779B97F4A7C15L;

    /**
     * The work that went into a chain. The counts include warm-up, and begin again at a restart.
     *
     * @param sampler null in warm-up, and for a chain that an earlier release ran
     */
    public record Effort(
            long sweeps,
            long directionSteps,
            double warmupSeconds,
            double samplingSeconds,
            @Nullable SamplerReport sampler)
            implements Serializable {
        public static final Effort NONE = new Effort(0, 0, 0, 0, null);
    }

    /** The random stream of its sampler. A restart needs a new one, or it could make the draws already kept again. */
    public long stream() {
        return chain + restartedAt * RESTART_STRIDE;
    }

    /** This chain, to be carried on by a new sampler that warms up first. */
    public ChainRecord restartedHere() {
        return new ChainRecord(chain, draws, checksum, effort, kernels, backend, draws);
    }

    ChainRecord withChecksum(long value) {
        return new ChainRecord(chain, draws, value, effort, kernels, backend, restartedAt);
    }

    ChainRecord emptied() {
        return new ChainRecord(chain, 0, 0, Effort.NONE, kernels, backend, 0);
    }
}
