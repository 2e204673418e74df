package dev.bindex.internal.term;

import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A smooth function of one weighted sum of covariates, f(u).
 *
 * @param direction beta
 * @param curve gamma, the coefficients of f's B-splines
 * @param window the slope and shift in u = slope * x'beta + shift; without them, u is x'beta over its sd
 */
public record IndexTerm(
        Multiplier multiplier,
        ParameterBlock direction,
        ParameterBlock curve,
        @Nullable ParameterBlock window) implements Term {
    public static final List<String> WINDOW_LABELS = List.of("slope", "shift");

    @Override
    public Evaluator evaluator(Kernels kernels) {
        ContrastEvaluator spline = new ContrastEvaluator(kernels, direction.size(), curve.size());
        return new Evaluator() {
            @Override
            public void set(double[] draws, int offset, double indexSd) {
                if (window == null) {
                    spline.setDirection(draws, offset + direction.start(), indexSd);
                } else {
                    spline.setDirection(
                            draws,
                            offset + direction.start(),
                            draws[offset + window.start()],
                            draws[offset + window.start() + 1]);
                }
                spline.setCurve(draws, offset + curve.start());
            }

            @Override
            public void evaluate(RowMatrix covariates, int chunk, double[] out) {
                spline.evaluateSkippingZeros(covariates, chunk, out);
            }
        };
    }

    /** Turns the term, in the draw at {@code draws[offset]}, into its mirror image, which has the same values. */
    public void mirror(double[] draws, int offset) {
        for (int j = offset + direction.start(); j < offset + direction.end(); j++) {
            draws[j] = -draws[j];
        }
        if (window != null) {
            draws[offset + window.start() + 1] *= -1;
        }
        for (int low = offset + curve.start(), high = offset + curve.end() - 1; low < high; low++, high--) {
            double swapped = draws[low];
            draws[low] = draws[high];
            draws[high] = swapped;
        }
    }
}
