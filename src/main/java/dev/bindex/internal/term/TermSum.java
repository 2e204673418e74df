package dev.bindex.internal.term;

import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import java.util.List;
import java.util.stream.Stream;

/** The sum of the terms that share a multiplier: the main effect, or the contrast. Not thread-safe. */
public final class TermSum {
    private final Term[] terms;
    private final Term.Evaluator[] evaluators;
    private final double[] part;

    public TermSum(List<Term> all, Multiplier multiplier, Kernels kernels) {
        terms = all.stream().filter(term -> term.multiplier() == multiplier).toArray(Term[]::new);
        evaluators = Stream.of(terms).map(term -> term.evaluator(kernels)).toArray(Term.Evaluator[]::new);
        part = new double[terms.length > 1 ? RowMatrix.CHUNK : 0];
    }

    /** As {@link Term.Evaluator#set}. */
    public void set(double[] draws, int offset, double indexSd) {
        for (Term.Evaluator term : evaluators) {
            term.set(draws, offset, indexSd);
        }
    }

    /** For terms that all read the same covariates, as those of the main effect do. */
    public void evaluate(RowMatrix covariates, int chunk, double[] out) {
        evaluate(new TermRows(covariates, null), chunk, out);
    }

    /** As {@link Term.Evaluator#evaluate}. */
    public void evaluate(TermRows patients, int chunk, double[] out) {
        evaluators[0].evaluate(terms[0].covariatesIn(patients), chunk, out);
        int rows = patients.covariates().rowsIn(chunk);
        for (int k = 1; k < terms.length; k++) {
            evaluators[k].evaluate(terms[k].covariatesIn(patients), chunk, part);
            for (int row = 0; row < rows; row++) {
                out[row] += part[row];
            }
        }
    }
}
