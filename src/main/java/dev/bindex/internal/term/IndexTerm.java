package dev.bindex.internal.term;

import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;

/**
 * A smooth function of one weighted sum of covariates, f(x'beta).
 *
 * @param direction beta
 * @param curve gamma, the coefficients of f's B-splines
 */
public record IndexTerm(Multiplier multiplier, ParameterBlock direction, ParameterBlock curve) implements Term {
    @Override
    public Evaluator evaluator(Kernels kernels) {
        ContrastEvaluator spline = new ContrastEvaluator(kernels, direction.size(), curve.size());
        return new Evaluator() {
            @Override
            public void set(double[] draws, int offset, double indexSd) {
                spline.set(draws, offset + direction.start(), offset + curve.start(), indexSd);
            }

            @Override
            public void evaluate(RowMatrix covariates, int chunk, double[] out) {
                spline.evaluate(covariates, chunk, out);
            }
        };
    }

    /** Turns the term, in the draw at {@code draws[offset]}, into its mirror image, which has the same values. */
    public void mirror(double[] draws, int offset) {
        for (int j = offset + direction.start(); j < offset + direction.end(); j++) {
            draws[j] = -draws[j];
        }
        for (int low = offset + curve.start(), high = offset + curve.end() - 1; low < high; low++, high--) {
            double swapped = draws[low];
            draws[low] = draws[high];
            draws[high] = swapped;
        }
    }
}
