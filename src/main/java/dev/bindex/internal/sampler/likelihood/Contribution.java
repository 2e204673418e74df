package dev.bindex.internal.sampler.likelihood;

/** One term's value in every row, before its multiplier, at the parameters that it was last given. */
abstract class Contribution {
    /** Whether the candidate differs from the current point in this term. */
    boolean moved;

    abstract void evaluate(int chunk, double[] out);

    /** The same for a strip, in single precision. {@code scratch} is as long as any strip. */
    abstract void evaluate(int strip, float[] out, float[] scratch);
}
