package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.kernel.Cholesky;
import dev.bindex.internal.kernel.RowMatrix;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.curve.CurveConditional;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.likelihood.WeightedGram;
import dev.bindex.internal.sampler.mcmc.LeapfrogPlan;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.term.CurvePrior;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Hamiltonian Monte Carlo on the true likelihood, for the leading term and the linear main effects together. It is for
 * trials with nearly as many parameters as events, where the data can be separated: no normal surrogate then comes
 * close, and neither term can move far while the other stands still.
 */
final class JointTrajectory {
    /** In units of the surrogate's sds, which are far too small where this update is needed. */
    private static final double LENGTH = 4;

    private static final int MAX_LEAPFROG_STEPS = 40;

    final LeapfrogPlan plan;

    private final ChainContext context;
    private final Likelihood likelihood;
    private final Randomness random;
    private final IndexDesign index;
    private final CurvePrior curvePrior;
    private final CurveConditional curveMass;
    private final Cholesky mainMass;
    private final Parameters candidate;
    private final CurveStatistics scores;
    private final double[] mainMomentum;
    private final double[] mainScratch;
    private final double[] curveMomentum;
    private final double[] curveScratch;
    private final double[] directionScratch;

    private @Nullable Frozen frozen;

    /** What comes from the surrogate: the masses, and a pass of no weight whose responses are the rows' true scores. */
    @SuppressWarnings("ArrayRecordComponent") // Scratch space, never compared.
    private record Frozen(GeodesicFlow flow, CurveStatistics typical, GradientPass pass, double[][] rowScores) {}

    JointTrajectory(ChainContext context) {
        this.context = context;
        likelihood = context.likelihood();
        random = context.random();
        index = context.design().indexTerms().get(0);
        plan = new LeapfrogPlan(random, LENGTH, MAX_LEAPFROG_STEPS);
        curvePrior = new CurvePrior(context.design().basis());
        curveMass = new CurveConditional(curvePrior);
        candidate = new Parameters(context.design());
        mainMass = new Cholesky(candidate.m.length);
        int basis = context.design().settings().basis();
        scores = new CurveStatistics(basis);
        mainMomentum = new double[candidate.m.length];
        mainScratch = new double[candidate.m.length];
        curveMomentum = new double[basis];
        curveScratch = new double[basis];
        directionScratch = new double[index.dimension()];
    }

    void use(Surrogate surrogate, CurveSurrogate curve) {
        Parameters last = surrogate.anchors().get(surrogate.anchors().size() - 1);
        context.design()
                .mainPrior()
                .posteriorPrecision(
                        1 / last.dispersion(),
                        WeightedGram.ofMain(context).compute(surrogate.weight()),
                        last.mainSd,
                        mainMass.matrix());
        mainMass.factor();
        CurveStatistics typical = new CurveStatistics(curveScratch.length);

        curve.statistics(last.leading(), last.dispersion(), typical);
        RowMatrix shape = index.distinctRows().matrix();
        double[][] none = shape.newVector();
        // The outcomes bound the scores wherever the posterior has mass.
        double[][] bound = {
            {
                Arrays.stream(context.design().outcome())
                        .flatMapToDouble(Arrays::stream)
                        .map(y -> 1 + Math.abs(y))
                        .sum()
            }
        };
        GridPass grid = new GridPass(context, index, curve.gradientCells(), none, bound, true);
        frozen = new Frozen(curve.flow(), typical, new GradientPass(context, index, grid, none), shape.newVector());
    }

    void update(Parameters point, boolean adapting) {
        Frozen with = Objects.requireNonNull(frozen);
        IndexParameters term = candidate.leading();
        candidate.set(point);
        if (!curveMass.set(with.typical, term.tau1, term.tau2)) {
            return;
        }
        plan.draw(1);
        with.flow.start(term, point.dispersion());
        random.fillNormal(mainMomentum);
        random.fillNormal(curveMomentum);
        double before = logDensity(likelihood.value(), with.flow);
        drift(plan.step() / 2, with.flow);
        for (int left = plan.steps() - 1; left >= 0; left--) {
            kick(plan.step(), with);
            drift(left > 0 ? plan.step() : plan.step() / 2, with.flow);
        }
        boolean accepted = random.accepts(logDensity(evaluate(), with.flow) - before);
        if (accepted) {
            point.set(candidate);
            likelihood.accept();
        }
        if (adapting) {
            plan.adapt(accepted);
        }
    }

    private double evaluate() {
        return likelihood.tryMainAndLeading(candidate.m, candidate.leading());
    }

    /** Of the candidate and its momenta. */
    private double logDensity(double logLikelihood, GeodesicFlow flow) {
        IndexParameters term = candidate.leading();
        return logLikelihood / candidate.dispersion()
                + context.design().mainPrior().addGradient(candidate.m, candidate.mainSd, mainScratch)
                + curvePrior.addGradient(term.gamma, term.tau1, term.tau2, curveScratch)
                + context.directionPrior().logAxialDensity(term.beta)
                - flow.energy()
                - 0.5 * (SmallVectors.dot(mainMomentum, mainMomentum) + SmallVectors.dot(curveMomentum, curveMomentum));
    }

    private void drift(double duration, GeodesicFlow flow) {
        SmallVectors.copy(mainMomentum, mainScratch);
        mainMass.solveUpper(mainScratch);
        SmallVectors.addScaled(duration, mainScratch, candidate.m);
        curveMass.addColoured(duration, curveMomentum, candidate.leading().gamma);
        flow.drift(duration);
        flow.direction(candidate.leading().beta);
    }

    private void kick(double duration, Frozen with) {
        IndexParameters term = candidate.leading();
        double precision = 1 / candidate.dispersion();
        evaluate();
        for (int j = 0; j < mainScratch.length; j++) {
            mainScratch[j] = precision * likelihood.candidateGradient()[j];
        }
        context.design().mainPrior().addGradient(candidate.m, candidate.mainSd, mainScratch);
        mainMass.solveLower(mainScratch);
        SmallVectors.addScaled(duration, mainScratch, mainMomentum);

        gatherScores(with);
        double slope = 1 / with.flow.indexSd();
        with.pass.grid.compute(with.flow.b, slope, 0, precision, scores);
        curvePrior.addGradient(term.gamma, term.tau1, term.tau2, scores.b);
        curveMass.addWhitenedGradient(duration, scores.b, curveMomentum);
        with.pass.compute(term.gamma, precision, directionScratch);
        with.flow.kick(duration, directionScratch, slope);
    }

    private void gatherScores(Frozen with) {
        for (double[] sums : with.rowScores) {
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
            index.distinctRows().addTo(chunk, score, rows, with.rowScores);
        }
        for (int chunk = 0; chunk < with.rowScores.length; chunk++) {
            with.pass.setResponse(chunk, with.rowScores[chunk]);
        }
    }
}
