package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.kernel.RowMatrix;

/**
 * One term's value in every row, before its multiplier: at the current point, and at one candidate. Values are always
 * computed afresh, never updated, which lets a restored chain find the same bits.
 */
abstract class Contribution {
    /** Whether the candidate differs from the current point in this term. */
    boolean moved;

    private double[][] current;
    private double[][] candidate;

    Contribution(RowMatrix shape) {
        current = shape.newVector();
        candidate = shape.newVector();
    }

    /** Computes one chunk at the parameters that the subclass was last given. */
    abstract void evaluate(int chunk, double[] out);

    final double[][] current() {
        return current;
    }

    /** One chunk at the candidate, computed now if the term has moved. */
    final double[] atCandidate(int chunk) {
        if (!moved) {
            return current[chunk];
        }
        evaluate(chunk, candidate[chunk]);
        return candidate[chunk];
    }

    final void accept() {
        if (moved) {
            double[][] old = current;
            current = candidate;
            candidate = old;
            moved = false;
        }
    }
}
