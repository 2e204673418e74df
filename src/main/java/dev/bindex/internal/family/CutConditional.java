package dev.bindex.internal.family;

import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.numeric.NormalLeapfrog;
import dev.bindex.model.NumericalException;

/**
 * The density of the cut points given the linear predictor, in the logarithms of their gaps. Each cut meets only the rows of
 * the two levels beside it, as in a logistic regression of one on the other. It allocates nothing.
 */
final class CutConditional implements NormalLeapfrog.Target {
    /** The step of the difference that gives a cut's curvature. */
    private static final double NUDGE = 1e-3;

    /** The cuts at the gaps last given. */
    final double[] cuts;

    private final Kernels kernels;
    private final RowMatrix shape;
    private final SortedRows ratios;
    private final double priorShape;

    /** The weight of the cuts above each gap. Widening the gap lowers every cut by this, to keep their mean. */
    private final double[] weightAbove;

    private final double[] gaps;
    private final double[] curvature;
    private final double[] scratch = new double[RowMatrix.CHUNK];
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    CutConditional(CutPoints points, OutcomeRows rows, Kernels kernels) {

        this.kernels = kernels;
        shape = rows.shape();
        ratios = new SortedRows(shape.rows(), points.count() + 1, row -> points.cutsBelow(rows.outcome(row)));
        cuts = new double[points.count()];
        curvature = new double[cuts.length];
        gaps = new double[cuts.length - 1];
        weightAbove = new double[gaps.length];
        priorShape = CutPoints.PRIOR_SHAPE / (double) gaps.length;
        double above = 0;
        for (int gap = gaps.length - 1; gap >= 0; gap--) {
            above += points.weight(gap + 1);
            weightAbove[gap] = above;
        }
    }

    void given(FamilyLikelihood.Current current) {
        for (int chunk = 0; chunk < shape.chunks(); chunk++) {
            kernels.exp(current.linearPredictor(chunk, scratch), shape.rowsIn(chunk), scratch);
            ratios.put(chunk, scratch, shape.rowsIn(chunk));
        }
    }

    /** The patients whose level lies in a gap. */
    int patientsIn(int gap) {
        return ratios.count(gap + 1);
    }

    void moveTo(double[] logGaps) {
        cuts[0] = 0;
        for (int gap = 0; gap < gaps.length; gap++) {
            gaps[gap] = Math.exp(logGaps[gap]);
            cuts[0] -= weightAbove[gap] * gaps[gap];
        }
        for (int gap = 0; gap < gaps.length; gap++) {
            cuts[gap + 1] = cuts[gap] + gaps[gap];
        }
    }

    @Override
    public double logDensity() {
        double sum = gapTerms();
        for (int cut = 0; cut < cuts.length; cut++) {
            sum -= ratios.count(cut + 1) * cuts[cut]
                    + kernels.sumLog1p(
                            ratios.values, ratios.start(cut), ratios.start(cut + 2), Math.exp(-cuts[cut]), lanes);
        }
        return sum;
    }

    /** The part that does not depend on the linear predictor, with the prior. */
    double gapTerms() {
        double sum = 0;
        for (int gap = 0; gap < gaps.length; gap++) {
            sum += patientsIn(gap) * Math.log(-Math.expm1(-gaps[gap]))
                    + priorShape * Math.log(gaps[gap])
                    - CutPoints.PRIOR_RATE * gaps[gap];
        }
        return sum;
    }

    void gradient(double[] out) {
        double above = 0;
        for (int gap = gaps.length - 1; gap >= 0; gap--) {
            above += slope(gap + 1, cuts[gap + 1]);
            out[gap] = above;
        }
        double all = above + slope(0, cuts[0]);
        for (int gap = 0; gap < gaps.length; gap++) {
            double own = patientsIn(gap) / Math.expm1(gaps[gap]) - CutPoints.PRIOR_RATE;
            out[gap] = priorShape + gaps[gap] * (out[gap] - weightAbove[gap] * all + own);
        }
    }

    private double slope(int cut, double at) {
        return ratios.count(cut)
                - kernels.sumInverse1p(ratios.values, ratios.start(cut), ratios.start(cut + 2), Math.exp(-at), lanes);
    }

    /** Factors the information. It is positive definite everywhere, and equals the negative Hessian at the mode. */
    void factorInformation(Cholesky into) {
        for (int cut = 0; cut < cuts.length; cut++) {
            curvature[cut] = Math.max(0, slope(cut, cuts[cut] - NUDGE) - slope(cut, cuts[cut] + NUDGE)) / (2 * NUDGE);
        }
        for (int j = 0; j < gaps.length; j++) {
            double flattening = gaps[j] / (2 * Math.sinh(gaps[j] / 2));
            for (int k = 0; k <= j; k++) {
                double sum = 0;
                for (int cut = 0; cut < cuts.length; cut++) {
                    sum += curvature[cut] * ((cut > j ? 1 : 0) - weightAbove[j]) * ((cut > k ? 1 : 0) - weightAbove[k]);
                }
                into.matrix()[j * gaps.length + k] =
                        gaps[j] * gaps[k] * sum + (j == k ? patientsIn(j) * flattening * flattening + priorShape : 0);
            }
        }
        if (!into.factor()) {
            throw new NumericalException("The information of the cut points is not finite and positive definite.");
        }
    }

    @Override
    public void moveTo(double[] logGaps, double[] gradient) {
        moveTo(logGaps);
        gradient(gradient);
    }
}
