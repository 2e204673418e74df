package dev.bindex.internal.sampler.index;

import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.LeapfrogPlan;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.term.CurvePrior;

/**
 * Proposes a direction by Hamiltonian Monte Carlo on the surrogate's marginal, with gamma integrated out. The gradient is
 * taken at gamma's posterior mean. That leaves out only the marginal's determinant, which barely depends on beta.
 */
final class MarginalTrajectory {
    /** In posterior sds. A quarter of a period, pi / 2, would give an independent draw from a normal posterior. */
    private static final double LENGTH = 1.8;

    private static final int MAX_LEAPFROG_STEPS = 20;

    final LeapfrogPlan plan;

    private final CurveStatistics statistics;
    private final CurveMarginal marginal;
    private final double[] gamma;
    private final double[] gradient;

    MarginalTrajectory(ChainContext context, CurvePrior prior, int dimension) {
        plan = new LeapfrogPlan(context.random(), LENGTH, MAX_LEAPFROG_STEPS);
        gamma = new double[context.design().settings().basis()];
        statistics = new CurveStatistics(gamma.length);
        marginal = new CurveMarginal(prior);
        gradient = new double[dimension];
    }

    /** Writes where a trajectory ends, and returns the log of the Hastings factor. */
    double propose(IndexParameters from, CurveSurrogate surrogate, double precision, double lengthScale, double[] to) {
        GeodesicFlow flow = surrogate.flow();
        GradientPass pass = surrogate.gradientPass();
        plan.draw(lengthScale);
        flow.start(from, 1 / precision);
        double energy = flow.energy();
        flow.drift(plan.step() / 2);
        for (int left = plan.steps() - 1; left >= 0; left--) {
            double slope = from.zoom / flow.indexSd();
            pass.grid.compute(flow.b, slope, from.shift(), precision, statistics);
            marginal.reduce(statistics, from.tau2);
            marginal.logDensity(from.tau1);
            marginal.mean(gamma);
            pass.compute(gamma, precision, gradient);
            flow.kick(plan.step(), gradient, slope);
            flow.drift(left > 0 ? plan.step() : plan.step() / 2);
        }
        flow.direction(to);
        return energy - flow.energy();
    }
}
