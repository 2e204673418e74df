package dev.bindex.internal.store;

import java.io.Serializable;

/**
 * How far a chain has come.
 *
 * @param chain its number, from 0
 * @param checksum the CRC-32C of its first {@code draws} rows on disk; 0 for a chain in memory
 * @param kernels the kernels that last ran it, "vector" or "scalar"
 * @param backend the release and kernels that last ran it; equal back ends give equal bytes
 */
public record ChainRecord(int chain, long draws, long checksum, Effort effort, String kernels, String backend)
        implements Serializable {
    /** The work that went into a chain. The counts include warm-up. */
    public record Effort(long sweeps, long directionSteps, double warmupSeconds, double samplingSeconds)
            implements Serializable {
        public static final Effort NONE = new Effort(0, 0, 0, 0);
    }

    ChainRecord withChecksum(long value) {
        return new ChainRecord(chain, draws, value, effort, kernels, backend);
    }

    ChainRecord restarted() {
        return new ChainRecord(chain, 0, 0, Effort.NONE, kernels, backend);
    }
}
