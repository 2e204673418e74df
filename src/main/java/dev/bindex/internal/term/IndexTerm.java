package dev.bindex.internal.term;

import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.parameter.ParameterBlock;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A smooth function of one weighted sum of covariates, f(u).
 *
 * @param direction beta
 * @param curve gamma, the coefficients of f's B-splines
 * @param window the slope and shift in u = slope * x'beta + shift; without them, u is x'beta over its sd
 * @param curves those of all the arms that share the direction, of which {@code curve} is one
 */
public record IndexTerm(
        Multiplier multiplier,
        ParameterBlock direction,
        ParameterBlock curve,
        @Nullable ParameterBlock window,
        List<ParameterBlock> curves)
        implements Term {
    public static final List<String> WINDOW_LABELS = List.of("slope", "shift");

    public IndexTerm {
        // An object that an earlier release serialised has only the one.
        curves = List.copyOf(Objects.requireNonNullElse(curves, List.of(curve)));
    }

    /** The term with the first of these curves. */
    public IndexTerm(
            Multiplier multiplier,
            ParameterBlock direction,
            List<ParameterBlock> curves,
            @Nullable ParameterBlock window) {
        this(multiplier, direction, curves.get(0), window, curves);
    }

    /** The same term in another comparison with the control. */
    public IndexTerm in(int comparison) {
        return multiplier == Multiplier.ONE
                ? this
                : new IndexTerm(multiplier, direction, curves.get(comparison), window, curves);
    }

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
        for (int k = 0; k < curves.size(); k++) {
            reverse(
                    draws,
                    offset + curves.get(k).start(),
                    offset + curves.get(k).end());
        }
    }

    private static void reverse(double[] draws, int from, int to) {
        for (int low = from, high = to - 1; low < high; low++, high--) {
            double swapped = draws[low];
            draws[low] = draws[high];
            draws[high] = swapped;
        }
    }
}
