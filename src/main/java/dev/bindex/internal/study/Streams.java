package dev.bindex.internal.study;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.simple.RandomSource;

/** Random streams that depend only on a seed and a purpose, so that any piece of a study can run anywhere. */
final class Streams {
    private Streams() {}

    /** A seed of its own for each list of keys. */
    static long seed(long seed, long... keys) {
        long mixed = new SplitMix64(seed).next();
        for (long key : keys) {
            mixed = new SplitMix64(mixed ^ key).next();
        }
        return mixed;
    }

    static UniformRandomProvider random(long seed) {
        return RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
    }
}
