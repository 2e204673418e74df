package dev.bindex.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the vector kernels share. They pass no vectors between methods, since a call that the JIT does not inline
 * would box them, and they avoid {@code reduceLanes}, whose order of addition is not fixed.
 */
public final class Lanes {
    /** At most 512 bits, so that eight vectors fit in a block of rows. */
    public static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED.vectorBitSize() > 512
            ? DoubleVector.SPECIES_512
            : DoubleVector.SPECIES_PREFERRED;

    public static final int WIDTH = DOUBLES.length();

    /**
     * Cast a vector that a loop carries to this before calling it. The JIT otherwise takes its class from a profile,
     * and boxes it when that profile is too young, or mixed by a host's other vectors. The cast compiles to nothing.
     */
    public static final Class<? extends DoubleVector> EXACT =
            DoubleVector.zero(DOUBLES).getClass();

    /** Adding this rounds a double to an integer, which then sits in its low bits. */
    public static final double ROUNDER = 0x1.8p52;

    private Lanes() {}

    /** The rows that fill whole vectors. */
    public static int whole(int rows) {
        return rows & -WIDTH;
    }

    /** Adds up the lanes of the vector stored at {@code slot * WIDTH}. */
    public static double sum(double[] lanes, int slot) {
        double even = 0;
        double odd = 0;
        for (int i = 0; i < WIDTH; i += 2) {
            even += lanes[slot * WIDTH + i];
            odd += lanes[slot * WIDTH + i + 1];
        }
        return even + odd;
    }
}
