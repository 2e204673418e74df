package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.design.MainPrior;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.numeric.Leapfrog;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.random.ShortStep;
import dev.bindex.internal.sampler.curve.CurveConditional;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.LeapfrogPlan;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Move;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import java.util.Arrays;

/**
 * Hamiltonian Monte Carlo on the true likelihood, for an index term's direction and curve and the linear main effects
 * together. It is for trials with nearly as many parameters as events, where the data can be separated. No normal
 * surrogate then comes close, and neither term can move far while the other stands still.
 */
public final class JointTrajectory implements Move, Leapfrog.Flows {
    /** In units of the surrogate's sds, which are far too small where this move is needed. */
    private static final double LENGTH = 4;

    private final ChainTerm term;
    private final Likelihood likelihood;
    private final Randomness random;
    private final MainPrior mainPrior;
    private final LeapfrogPlan plan;
    private final GeodesicFlow flow;
    private final Cholesky mainMass;
    private final CurveConditional curveMass;
    /** The surrogate's statistics at its last anchor, from which the curve's mass is made. */
    private final CurveStatistics typical;

    /** A pass without weights, whose responses are the rows' true scores. */
    private final GradientPass pass;

    private final double[][] rowScores;
    private final CurveStatistics scores;
    private final Parameters candidate;
    private final IndexParameters at;
    private final double[] mainMomentum;
    private final double[] mainScratch;
    private final double[] curveMomentum;
    private final double[] curveScratch;
    private final double[] directionScratch;

    /** For a term whose curve has a level, with a surrogate that was made for gradient moves. That gives only the masses. */
    public JointTrajectory(
            ChainContext context, ChainTerm term, Surrogate surrogate, CurveSurrogate curve, Ledger ledger) {
        this.term = term;
        likelihood = context.likelihood();
        random = context.random();
        mainPrior = context.design().mainPrior();
        plan = new LeapfrogPlan(random, LENGTH, ledger, term.nameOf("joint"));
        flow = curve.flow();
        candidate = new Parameters(context.design());
        at = term.in(candidate);
        mainMomentum = new double[candidate.m.length];
        mainScratch = new double[candidate.m.length];
        curveMomentum = new double[at.gamma.length];
        curveScratch = new double[at.gamma.length];
        directionScratch = new double[at.beta.length];

        Parameters last = surrogate.anchors().get(surrogate.anchors().size() - 1);
        mainMass = new Cholesky(candidate.m.length);
        double[] gram = WeightedGram.ofMain(context).compute(surrogate.weight());
        mainPrior.posteriorPrecision(1 / last.dispersion(), gram, last.mainSd, mainMass.matrix());
        mainMass.factor();
        curveMass = new CurveConditional(term.curvePrior());
        typical = new CurveStatistics(term.curvePrior());
        curve.statistics(term.in(last), last.dispersion(), typical);

        RowMatrix shape = term.design().distinctRows().matrix();
        double[][] none = shape.newVector();
        // The outcomes bound the scores wherever the posterior has mass.
        double bound = Arrays.stream(context.design().outcome())
                .flatMapToDouble(Arrays::stream)
                .map(y -> 1 + Math.abs(y))
                .sum();
        GridPass grid =
                new GridPass(context, term.design(), curve.gradientCells(), none, new double[][] {{bound}}, true);
        pass = new GradientPass(context, term.design(), grid, none);
        rowScores = shape.newVector();
        scores = new CurveStatistics(term.curvePrior());
    }

    @Override
    public void run(Parameters point) {
        candidate.set(point);
        if (!curveMass.set(typical, at.tau1, at.tau2)) {
            plan.acceptance().fail();
            return;
        }
        flow.start(at, point.dispersion());
        random.fillNormal(mainMomentum);
        random.fillNormal(curveMomentum);
        double before = logDensity(likelihood.value());
        plan.integrate(this, ShortStep.factor(random));
        if (plan.acceptance().accepts(logDensity(evaluate()) - before)) {
            point.set(candidate);
            likelihood.accept();
        }
    }

    private double evaluate() {
        return likelihood.tryMainAndTerm(candidate.m, term.position(), at);
    }

    /** Of the candidate and its momenta. */
    private double logDensity(double logLikelihood) {
        return logLikelihood / candidate.dispersion()
                + mainPrior.addGradient(candidate.m, candidate.mainSd, mainScratch)
                + term.curvePrior().addGradient(at.gamma, at.tau1, at.tau2, curveScratch)
                + term.logPrior(at)
                - flow.energy()
                - 0.5 * (SmallVectors.dot(mainMomentum, mainMomentum) + SmallVectors.dot(curveMomentum, curveMomentum));
    }

    /** The drift. */
    @Override
    public void outer(double duration) {
        SmallVectors.copy(mainMomentum, mainScratch);
        mainMass.solveUpper(mainScratch);
        SmallVectors.addScaled(duration, mainScratch, candidate.m);
        curveMass.addColoured(duration, curveMomentum, at.gamma);
        flow.drift(duration);
        flow.direction(at.beta);
    }

    /** The kick. */
    @Override
    public void inner(double duration) {
        double precision = 1 / candidate.dispersion();
        evaluate();
        for (int j = 0; j < mainScratch.length; j++) {
            mainScratch[j] = precision * likelihood.candidateGradient()[j];
        }
        mainPrior.addGradient(candidate.m, candidate.mainSd, mainScratch);
        mainMass.solveLower(mainScratch);
        SmallVectors.addScaled(duration, mainScratch, mainMomentum);

        gatherScores();
        double slope = at.zoom / flow.indexSd();
        pass.grid.compute(flow.b, slope, at.shift(), precision, scores);
        term.curvePrior().addGradient(at.gamma, at.tau1, at.tau2, scores.b);
        curveMass.addWhitenedGradient(duration, scores.b, curveMomentum);
        pass.compute(at.gamma, precision, directionScratch);
        flow.kick(duration, directionScratch, slope);
    }

    private void gatherScores() {
        IndexDesign index = term.design();
        for (double[] sums : rowScores) {
            Arrays.fill(sums, 0);
        }
        double[][] residual = likelihood.residual();
        for (int chunk = 0; chunk < residual.length; chunk++) {
            int rows = index.covariates().rowsIn(chunk);
            double[] multiplier = index.multiplier()[chunk];
            double[] score = residual[chunk];
            for (int i = 0; i < rows; i++) {
                score[i] *= multiplier[i];
            }
            index.distinctRows().addTo(chunk, score, rows, rowScores);
        }
        for (int chunk = 0; chunk < rowScores.length; chunk++) {
            pass.setResponse(chunk, rowScores[chunk]);
        }
    }
}
