package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.Projection;
import dev.bindex.internal.kernel.SingleMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.kernel.SplineBasis;
import dev.bindex.internal.kernel.Strip;
import dev.bindex.internal.kernel.VectorPrecision;
import dev.bindex.internal.sampler.state.IndexParameters;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** f(u), for one index term. */
final class IndexContribution extends Contribution {
    final IndexDesign design;
    private final SplineBasis basis;
    private final ContrastEvaluator evaluator;
    private final Projection direction;
    private final CurveSum curves;
    private final double[] tied;
    private float shift;
    private @Nullable SingleMatrix singles;
    private double @Nullable [][] knownPositions;

    IndexContribution(IndexDesign design, SplineBasis basis, Kernels kernels) {
        this.design = design;
        this.basis = basis;
        evaluator = new ContrastEvaluator(kernels, design.dimension(), basis.size());
        direction = new Projection(design.dimension());
        curves = new CurveSum(design, basis, kernels);
        tied = new double[basis.size() * design.curves()];
    }

    /** Readies it for one precision or the other, from the next move on. */
    void useSingle(boolean single) {
        singles = single ? design.covariates().singles() : null;
        curves.useSingle(single);
    }

    void moveTo(IndexParameters at) {
        double slope = at.zoom / design.indexSd(at.beta);
        if (singles == null) {
            evaluator.setDirection(at.beta, 0, slope, at.shift());
        } else {
            direction.set(basis.positionScale() * slope, at.beta, at.beta.length);
            shift = (float) (basis.positionScale() * at.shift());
        }
        SmallVectors.copy(at.gamma, tied);
        design.ends().tie(tied, design.curves());
        moveCurveTo(null, tied);
    }

    /** Another curve, at a direction whose positions among the knots may be known. */
    void moveCurveTo(double @Nullable [][] positions, double[] gamma) {
        curves.set(gamma);
        knownPositions = positions;
        moved = true;
    }

    @Override
    void evaluate(int chunk, double[] out) {
        if (knownPositions == null) {
            evaluator.positions(design.covariates(), chunk, out);
        }
        curves.evaluate(chunk, knownPositions == null ? out : knownPositions[chunk], out);
    }

    @Override
    void evaluate(int strip, float[] out, float[] scratch) {
        if (knownPositions == null) {
            Objects.requireNonNull(singles).times(strip, direction, shift, out.length, scratch);
            curves.evaluate(strip, scratch, 0, out);
        } else {
            VectorPrecision.narrow(knownPositions[Strip.chunkOf(strip)], Strip.start(strip), out.length, scratch);
            curves.evaluate(strip, scratch, (float) -basis.positionShift(), out);
        }
    }
}
