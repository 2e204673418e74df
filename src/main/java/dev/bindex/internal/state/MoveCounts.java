package dev.bindex.internal.state;

import java.io.Serializable;

/**
 * What became of one move's proposals.
 *
 * @param failed the proposals that were rejected because their acceptance ratio could not be computed
 */
public record MoveCounts(String name, long proposed, long accepted, long failed) implements Serializable {
    /** NaN if nothing was proposed. */
    public double acceptanceRate() {
        return (double) accepted / (double) proposed;
    }
}
