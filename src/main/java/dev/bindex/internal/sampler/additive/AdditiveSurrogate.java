package dev.bindex.internal.sampler.additive;

import dev.bindex.internal.design.AdditiveDesign;
import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.SymmetricMatrices;
import dev.bindex.internal.sampler.likelihood.Absorption;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.NumericalException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The surrogate as the additive terms see it. While a line moves, m and one grouping's intercepts give up whatever part of the
 * change they could have fitted themselves. That is a fixed shear, so it has no Jacobian, and the lines move as if those were
 * integrated out. Their priors are frozen with the surrogate, and the correction mends that too. Values are for a dispersion of 1.
 */
final class AdditiveSurrogate {
    /**
     * One line of one term.
     *
     * @param term its term's position among the additive ones
     * @param number its position in that term
     * @param coupling for each knot, its cross-products with the main effects, whitened by their precision
     * @param information on its values at the knots
     */
    @SuppressWarnings("ArrayRecordComponent") // Hot loops read them.
    record Line(int term, int number, AdditiveDesign design, double[][] coupling, double[][] information) {
        AdditiveDesign.Line rows() {
            return design.lines().get(number);
        }

        /** Its knots, once for each curve. */
        int knots() {
            return information.length;
        }
    }

    private final Kernels kernels;
    private final MainPrior prior;
    private final WorkingResiduals residuals;
    private final double frozenPhi;
    private final double frozenSd;
    private final Cholesky mainPrecision;
    private final List<Line> lines = new ArrayList<>();

    /** The whitened score of m: now, and at the start. */
    private final double[] mainScore;

    private final double[] firstMainScore;
    private final double[] lanes = new double[Kernels.LANE_SCRATCH];

    AdditiveSurrogate(ChainContext context, Surrogate surrogate, @Nullable Absorption intercepts) {
        Design design = context.design();
        kernels = context.kernels();
        prior = design.mainPrior();
        residuals = new WorkingResiduals(context, surrogate, intercepts);
        frozenPhi = surrogate.anchors().stream()
                .mapToDouble(Parameters::dispersion)
                .average()
                .orElseThrow();
        frozenSd = surrogate.anchors().stream()
                .mapToDouble(anchor -> anchor.mainSd)
                .average()
                .orElseThrow();
        int size = design.main().size();
        mainScore = new double[size];
        firstMainScore = new double[size];
        mainPrecision = new Cholesky(size);
        for (int term = 0; term < design.additiveTerms().size(); term++) {
            AdditiveDesign each = design.additiveTerms().get(term);
            for (int number = 0; number < each.lines().size(); number++) {
                int knots = each.lines().get(number).line().size()
                        * each.multipliers().curves();
                lines.add(new Line(term, number, each, new double[knots][size], new double[knots][knots]));
            }
        }
        measureMainEffects();
        lines.forEach(this::measure);
    }

    /** Moves each main effect by 1 in turn, and reads the information from what that does to the scores. */
    private void measureMainEffects() {
        int size = mainScore.length;
        double[] gram = new double[size * size];
        for (int j = 0; j < size; j++) {
            residuals.clear();
            residuals.moveMain(minusUnit(j, size));
            residuals.scoreMain(mainScore);
            System.arraycopy(mainScore, 0, gram, j * size, size);
            for (Line line : lines) {
                double[] products = new double[line.knots()];
                residuals.score(line.design(), line.rows(), products);
                for (int k = 0; k < products.length; k++) {
                    line.coupling()[k][j] = products[k];
                }
            }
        }
        prior.posteriorPrecision(1 / frozenPhi, gram, frozenSd, mainPrecision.matrix());
        SmallVectors.scale(frozenPhi, mainPrecision.matrix());
        if (!mainPrecision.factor()) {
            throw new NumericalException("The precision of the main effects is not finite and positive definite.");
        }
    }

    private void measure(Line line) {
        for (double[] products : line.coupling()) {
            mainPrecision.solveLower(products);
        }
        for (int k = 0; k < line.knots(); k++) {
            double[] row = line.information()[k];
            residuals.clear();
            residuals.move(line.design(), line.rows(), minusUnit(k, row.length));
            residuals.score(line.design(), line.rows(), row);
            for (int j = 0; j <= k; j++) {
                row[j] -= SmallVectors.dot(line.coupling()[k], line.coupling()[j]);
            }
        }
        SymmetricMatrices.mirror(line.information());
    }

    private static double[] minusUnit(int position, int size) {
        double[] vector = new double[size];
        vector[position] = -1;
        return vector;
    }

    List<Line> lines() {
        return lines;
    }

    /** Measures a ray, and writes its cross-products with a line's values. Any walk must start after this. */
    void measure(CurveRay ray, Line line, double[] products) {
        residuals.clear();
        residuals.move(ray.rows, -1);
        residuals.scoreMain(mainScore);
        mainPrecision.solveLower(mainScore);
        SmallVectors.copy(mainScore, ray.coupling);
        ray.information = score(ray);
        score(line, products);
    }

    double score(CurveRay ray) {
        return residuals.score(ray.rows) - SmallVectors.dot(ray.coupling, mainScore);
    }

    /** Takes in a ray's step, and returns the gain in log density. */
    double move(CurveRay ray) {
        residuals.move(ray.rows, ray.step);
        SmallVectors.addScaled(-ray.step, ray.coupling, mainScore);
        return ray.step * (ray.score - 0.5 * ray.information * ray.step);
    }

    /** Starts from the likelihood's current point, which has these main effects and intercepts. */
    void start(double[] m, double[] intercepts) {
        residuals.start(intercepts);
        Arrays.fill(firstMainScore, 0);
        prior.addGradient(m, frozenSd, firstMainScore);
        residuals.scoreMain(mainScore);
        SmallVectors.addScaled(frozenPhi, firstMainScore, mainScore);
        mainPrecision.solveLower(mainScore);
        SmallVectors.copy(mainScore, firstMainScore);
    }

    /** Writes the score of a line's value at each knot. */
    void score(Line line, double[] out) {
        residuals.score(line.design(), line.rows(), out);
        for (int k = 0; k < out.length; k++) {
            out[k] -= kernels.dot(line.coupling()[k], mainScore, mainScore.length, lanes);
        }
    }

    /** Takes in a change of a line, given its score before that, and returns the gain in log density. */
    double move(Line line, double[] score, double[] change) {
        residuals.move(line.design(), line.rows(), change);
        double gain = 0;
        for (int k = 0; k < change.length; k++) {
            SmallVectors.addScaled(-change[k], line.coupling()[k], mainScore);
            gain += change[k] * (score[k] - 0.5 * SmallVectors.dot(line.information()[k], change));
        }
        return gain;
    }

    /** Ends a walk, and writes how far m and the intercepts have followed it. */
    void finish(double[] mainShift, double[] interceptShift) {
        SmallVectors.copy(mainScore, mainShift);
        SmallVectors.addScaled(-1, firstMainScore, mainShift);
        mainPrecision.solveUpper(mainShift);
        if (interceptShift.length > 0) {
            residuals.moveMain(mainShift);
            SmallVectors.copy(residuals.interceptShift, interceptShift);
        }
    }
}
