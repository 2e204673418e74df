package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import java.util.List;

/** The sum of the terms that share a multiplier: the main effect, or the contrast. Not thread-safe. */
public final class TermSum implements Term.Evaluator {
    private final Term.Evaluator[] terms;
    private final double[] part;

    public TermSum(List<Term> all, Multiplier multiplier, Kernels kernels) {
        terms = all.stream()
                .filter(term -> term.multiplier() == multiplier)
                .map(term -> term.evaluator(kernels))
                .toArray(Term.Evaluator[]::new);
        part = new double[terms.length > 1 ? RowMatrix.CHUNK : 0];
    }

    @Override
    public void set(double[] draws, int offset, double indexSd) {
        for (Term.Evaluator term : terms) {
            term.set(draws, offset, indexSd);
        }
    }

    @Override
    public void evaluate(RowMatrix covariates, int chunk, double[] out) {
        terms[0].evaluate(covariates, chunk, out);
        int rows = covariates.rowsIn(chunk);
        for (int k = 1; k < terms.length; k++) {
            terms[k].evaluate(covariates, chunk, part);
            for (int row = 0; row < rows; row++) {
                out[row] += part[row];
            }
        }
    }
}
