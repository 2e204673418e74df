package dev.bindex.internal.sampler.likelihood;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.sampler.state.IndexParameters;
import org.jspecify.annotations.Nullable;

/** f(u), for one index term. */
final class IndexContribution extends Contribution {
    final IndexDesign design;

    private final ContrastEvaluator evaluator;
    private double @Nullable [][] knownPositions;

    IndexContribution(IndexDesign design, int basis, Kernels kernels) {
        super(design.covariates());
        this.design = design;
        evaluator = new ContrastEvaluator(kernels, design.dimension(), basis);
    }

    void moveTo(IndexParameters at) {
        evaluator.setDirection(at.beta, 0, at.zoom / design.indexSd(at.beta), at.shift());
        evaluator.setCurve(at.gamma, 0);
        knownPositions = null;
        moved = true;
    }

    /** Another curve, at a direction whose positions among the knots are known. */
    void moveCurveTo(double[][] positions, double[] gamma) {
        evaluator.setCurve(gamma, 0);
        knownPositions = positions;
        moved = true;
    }

    @Override
    void evaluate(int chunk, double[] out) {
        if (knownPositions == null) {
            evaluator.evaluate(design.covariates(), chunk, out);
        } else {
            evaluator.curveAt(knownPositions[chunk], design.covariates().rowsIn(chunk), out);
        }
    }
}
