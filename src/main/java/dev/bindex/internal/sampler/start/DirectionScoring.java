package dev.bindex.internal.sampler.start;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.kernel.ContrastEvaluator;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.parallel.Workspace;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveSum;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;

/** Gauss-Newton steps on beta with the curve held still. Only starts use it, so it may allocate. */
final class DirectionScoring extends Ascent {
    /** The curve's slope is a difference over this many knot intervals, which also sees the flat ends. */
    private static final double NUDGE = 1e-4;

    private final ChainContext context;
    private final Design design;
    private final Likelihood likelihood;
    private final DirectionPrior prior;
    private final ContrastEvaluator evaluator;
    private final CurveSum curves;
    private final WeightedGram weightedGram;
    private final double[][] rowScore;
    private final double[][] rowWeight;
    private final double[][] chunkScore;
    private final Parameters point;

    /** Scores this point's direction. The two vectors are scratch space. */
    DirectionScoring(ChainContext context, Parameters point, double[][] rowScore, double[][] rowWeight) {
        super("the direction", context.indexCount(), false);
        this.context = context;
        this.point = point;
        this.rowScore = rowScore;
        this.rowWeight = rowWeight;
        design = context.design();
        likelihood = context.likelihood();
        prior = context.directionPrior();
        evaluator = new ContrastEvaluator(
                context.kernels(), context.indexCount(), design.settings().basis());
        curves = new CurveSum(design.indexTerms().get(0), design.basis(), context.kernels());
        weightedGram = WeightedGram.ofIndex(context);
        chunkScore = new double[rowScore.length][context.indexCount()];
    }

    /** Takes one step if there is a direction to move, and returns the log likelihood after it, for phi = 1. */
    double step() {
        if (point.leading().beta.length == 1) {
            return likelihood.tryContrast(point.leading().beta, point.leading().gamma);
        }
        return point.dispersion()
                * (maximise(point.leading().beta, 0, 1) - prior.logAxialDensity(point.leading().beta));
    }

    @Override
    double objective(double[] beta) {
        SmallVectors.normalise(beta);
        return likelihood.tryContrast(beta, point.leading().gamma) / point.dispersion() + prior.logAxialDensity(beta);
    }

    @Override
    void linearise(double[] beta, double[] gradient) {
        likelihood.accept();
        int p = beta.length;
        double sd = design.scaling().indexSd(beta, 0);
        evaluator.setDirection(beta, 0, sd);
        curves.set(point.leading().gamma);
        context.team().run(this::scoreChunk, rowScore.length);
        Arrays.fill(gradient, 0);
        for (double[] score : chunkScore) {
            SmallVectors.addScaled(1 / (sd * point.dispersion()), score, gradient);
        }
        // The index keeps unit sd, so the slope of u in beta is (x - u S beta / sd) / sd.
        double[] along = new double[p];
        SmallVectors.multiply(design.scaling().indexCorrelation(), beta, along);
        SmallVectors.scale(1 / (sd * sd), along);
        SmallVectors.addScaled(-SmallVectors.dot(beta, gradient), along, gradient);
        double[] pull = prior.centre();
        SmallVectors.removeComponent(beta, pull);
        SmallVectors.addScaled(prior.concentration() * Math.tanh(prior.logDensity(beta)), pull, gradient);
        writeInformation(beta, along, sd);
    }

    private void writeInformation(double[] beta, double[] along, double sd) {
        int p = beta.length;
        double[] gram = weightedGram.compute(rowWeight);
        SmallVectors.symmetrise(gram, p);
        SmallVectors.scale(1 / (sd * sd * point.dispersion()), gram);
        double[] gramBeta = new double[p];
        SmallVectors.multiply(gram, beta, gramBeta);
        double betaGramBeta = SmallVectors.dot(beta, gramBeta);
        // A uniform direction has about p units of precision; that keeps steps short where the data say little.
        double floor = p + Math.abs(prior.logDensity(beta)) + 1e-10 * betaGramBeta;
        for (int i = 0; i < p; i++) {
            for (int j = 0; j <= i; j++) {
                information.matrix()[i * p + j] = gram[i * p + j]
                        - along[i] * gramBeta[j]
                        - gramBeta[i] * along[j]
                        + betaGramBeta * (along[i] * along[j] + beta[i] * beta[j])
                        + (i == j ? floor : 0);
            }
        }
    }

    private void scoreChunk(int chunk, Workspace work) {
        RowMatrix x = design.index();
        int rows = x.rowsIn(chunk);
        double[] nudged = work.rows;
        evaluator.positions(x, chunk, nudged);
        for (int i = 0; i < rows; i++) {
            nudged[i] += NUDGE;
        }
        curves.evaluate(chunk, nudged, nudged);
        double perIndex = design.basis().positionScale() / NUDGE;
        double[] arm = design.indexTerms().get(0).multiplier()[chunk];
        double[] contrast = likelihood.values(0, chunk, work.residual);
        double[] residual = likelihood.residual()[chunk];
        double[] weight = likelihood.weight()[chunk];
        double[] scores = rowScore[chunk];
        double[] weights = rowWeight[chunk];
        for (int i = 0; i < rows; i++) {
            double slope = arm[i] * (nudged[i] - contrast[i]) * perIndex;
            scores[i] = slope * residual[i];
            weights[i] = slope * slope * weight[i];
        }
        context.kernels().transposeTimes(x.chunk(chunk), x.columns(), scores, rows, chunkScore[chunk], work.lanes);
    }
}
