package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import java.io.Serializable;

/** One term of the linear predictor: its blocks in a draw, and its value for any patient. Immutable. */
public interface Term extends Serializable {
    Multiplier multiplier();

    /** The columns that its evaluator takes. */
    default RowMatrix covariatesIn(TermRows rows) {
        return rows.covariates();
    }

    /** A workspace for one thread. */
    Evaluator evaluator(Kernels kernels);

    /** Gives the term's values, before its multiplier, at one draw after another. Only its first use allocates. */
    interface Evaluator {
        /**
         * Takes the draw that starts at {@code draws[offset]}.
         *
         * @param indexSd the sd of x'beta in the trial, which callers keep because it costs p squared
         */
        void set(double[] draws, int offset, double indexSd);

        /** Writes one chunk of standardised rows; {@code out} must reach the end of its last block. */
        void evaluate(RowMatrix covariates, int chunk, double[] out);
    }
}
