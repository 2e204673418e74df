package dev.bindex.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * What the vector kernels share. They pass no vectors between methods, since a call that the JIT does not inline
 * would box them, and they use {@code reduceLanes} only on whole numbers, since its order of addition is not fixed.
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

    public static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);

    public static final int FLOAT_WIDTH = FLOATS.length();

    /** As {@link #EXACT}. Floats come in two widths, which mixes their profiles, so cast each fresh load too. */
    public static final Class<? extends FloatVector> FLOAT =
            FloatVector.zero(FLOATS).getClass();

    static final VectorSpecies<Integer> INTS = DOUBLES.withLanes(int.class);

    static final Class<? extends IntVector> INT = IntVector.zero(INTS).getClass();

    /** Adding this rounds a float to an integer, which then sits in its low 22 bits. */
    static final float FLOAT_ROUNDER = 0x1.8p23f;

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

    /** Adds up the lanes of the vector stored at {@code slot * FLOAT_WIDTH}. */
    static double sum(float[] lanes, int slot) {
        float even = 0;
        float odd = 0;
        for (int i = 0; i < FLOAT_WIDTH; i += 2) {
            even += lanes[slot * FLOAT_WIDTH + i];
            odd += lanes[slot * FLOAT_WIDTH + i + 1];
        }
        return even + odd;
    }
}
