package dev.bindex.internal.posterior.diagnostics;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How chains are cut in two for the diagnostics, which need one length. In a partial fit, chains under half as long as
 * the longest are left out, and the others are cut to the shortest of them. An odd middle draw is dropped.
 */
public final class Halves {
    private final int[] chains;
    private final long common;

    public Halves(long[] lengths) {
        long longest = Arrays.stream(lengths).max().orElseThrow();
        chains = IntStream.range(0, lengths.length)
                .filter(chain -> 2 * lengths[chain] >= longest)
                .toArray();
        common = Arrays.stream(chains).mapToLong(chain -> lengths[chain]).min().orElseThrow();
    }

    public int count() {
        return 2 * chains.length;
    }

    public long length() {
        return common / 2;
    }

    int chain(int half) {
        return chains[half / 2];
    }

    /** The first half of a chain, or a negative number if the chain is left out. */
    public int firstOf(int chain) {
        return 2 * Arrays.binarySearch(chains, chain);
    }

    /** Where the half starts in its chain. */
    public long start(int half) {
        return half % 2 == 0 ? 0 : common - length();
    }
}
