package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.numeric.Leapfrog;
import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.sampler.curve.CurveMarginal;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.LeapfrogPlan;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.state.IndexParameters;

/**
 * Proposes a direction by Hamiltonian Monte Carlo on the surrogate's marginal, with gamma integrated out. The gradient is
 * taken at gamma's posterior mean. That leaves out only the marginal's determinant, which barely depends on beta.
 */
public final class MarginalTrajectory implements IndexProposal, Leapfrog.Flows {
    /** In posterior sds. A quarter of a period, pi / 2, would give an independent draw from a normal posterior. */
    private static final double LENGTH = 1.8;

    private final MarginalWalk walk;
    private final LeapfrogPlan plan;
    private final GeodesicFlow flow;
    private final GradientPass pass;
    private final CurveStatistics statistics;
    private final CurveMarginal marginal;
    private final IndexDesign index;
    private final double[] gamma;
    private final double[] gradient;

    /** For a walk whose surrogate was made for gradient moves. */
    public MarginalTrajectory(ChainContext context, ChainTerm term, MarginalWalk walk, Ledger ledger) {
        this.walk = walk;
        plan = new LeapfrogPlan(context.random(), LENGTH, ledger, term.nameOf("gradient"));
        flow = walk.surrogate().flow();
        pass = walk.surrogate().gradientPass();
        index = term.design();
        gamma = new double[term.curvePrior().size()];
        statistics = new CurveStatistics(term.curvePrior());
        marginal = new CurveMarginal(term.curvePrior());
        gradient = new double[term.design().dimension()];
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double scale) {
        flow.start(from, walk.dispersion());
        double energy = flow.energy();
        plan.integrate(this, scale);
        flow.direction(to.beta);
        return energy - flow.energy();
    }

    /** The drift. */
    @Override
    public void outer(double duration) {
        flow.drift(duration);
    }

    /** The kick, at the walk's scales and window. */
    @Override
    public void inner(double duration) {
        double precision = 1 / walk.dispersion();
        double slope = walk.at.zoom / flow.indexSd();
        pass.grid.compute(flow.b, slope, walk.at.shift(), precision, statistics);
        statistics.fold(index.ends());
        marginal.reduce(statistics, walk.at.tau2);
        marginal.logDensity(walk.at.tau1);
        marginal.mean(gamma);
        index.ends().tie(gamma, index.curves());
        pass.compute(gamma, precision, gradient);
        flow.kick(duration, gradient, slope);
    }

    @Override
    public Acceptance acceptance() {
        return plan.acceptance();
    }
}
