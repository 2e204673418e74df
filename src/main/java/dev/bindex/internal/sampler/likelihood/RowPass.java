package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parallel.Workspace;
import org.jspecify.annotations.Nullable;

/**
 * The work of a {@link Likelihood} on the rows, in one precision. It keeps each term's values at the current point and at
 * the candidate. They are always computed afresh, never updated, which lets a restored chain find the same bits.
 *
 * @param <V> an array of a chunk's or a strip's values
 */
abstract class RowPass<V> {
    /** Stands for no term. */
    static final int NONE = -1;

    /** The index terms in their order, then the additive ones, and then the linear one. */
    final Contribution[] terms;

    final int linear;
    final RowMatrix shape;
    final V[][] current;
    final V[][] candidate;

    RowPass(Contribution[] terms, RowMatrix shape, V[][] current, V[][] candidate) {
        this.terms = terms;
        this.shape = shape;
        this.current = current;
        this.candidate = candidate;
        linear = terms.length - 1;
    }

    /** Computes one chunk of the terms that have moved. */
    abstract void computeMoved(int chunk, Workspace work);

    /**
     * One chunk of the sum of the terms times their multipliers, but for one index term: {@code scratch}, or an array not to be
     * changed. The terms that have moved must have been computed if it is the candidate's.
     */
    abstract double[] sum(boolean ofCandidate, int except, int chunk, double[] scratch);

    /** One chunk of an index term's current values: {@code scratch}, or an array not to be changed. */
    abstract double[] values(int term, int chunk, double[] scratch);

    abstract double value(int term, int row);

    /**
     * The log likelihood of one chunk. It writes those outputs that are not null.
     *
     * @param eta the linear predictor; or null for the sum of the candidate's terms, which it then computes
     * @param score comes with {@code weight}
     * @param gradient receives the scores' products with the stored columns of the main effects
     */
    abstract double run(
            int chunk,
            double @Nullable [] eta,
            double @Nullable [] score,
            double @Nullable [] weight,
            double @Nullable [] gradient,
            Workspace work);

    /** The gradient alone, from given scores. */
    abstract void gradient(int chunk, double[] score, double[] gradient, Workspace work);

    final V[] valuesOf(int term, boolean ofCandidate) {
        return ofCandidate && terms[term].moved ? candidate[term] : current[term];
    }

    /** Makes the candidate's values the current ones. */
    final void accept() {
        for (int term = 0; term < terms.length; term++) {
            if (terms[term].moved) {
                V[] old = current[term];
                current[term] = candidate[term];
                candidate[term] = old;
                terms[term].moved = false;
            }
        }
    }
}
