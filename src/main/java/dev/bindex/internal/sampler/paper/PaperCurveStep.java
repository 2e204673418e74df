package dev.bindex.internal.sampler.paper;

import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.CurveStatistics;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.start.CurveScoring;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;

/** The paper's joint update of beta and gamma: {@link #score}, {@link #moveDirection}, then {@link #drawCurve}. */
public final class PaperCurveStep {
    private final ChainContext context;
    private final CurveScoring scoring;
    private final CurveStatistics proposedStatistics;
    private final IndexParameters candidate;

    /** The last mode is a nearer start for scoring than the last draw. */
    private final double[] mode;

    private double ridge;
    private PaperMarginal current;
    private PaperMarginal proposed;
    private double logMarginal;

    public PaperCurveStep(ChainContext context, PaperStart start) {
        this.context = context;
        int basis = context.design().settings().basis();
        scoring = new CurveScoring(context);
        proposedStatistics = new CurveStatistics(basis);
        candidate = start.point().leading().copy();
        mode = start.point().leading().gamma.clone();
        ridge = start.ridge();
        current = new PaperMarginal(basis);
        proposed = new PaperMarginal(basis);
    }

    /** Finds gamma's mode, whose W and z then serve for every direction. */
    public void score(Parameters point) {
        scoring.score(
                point.leading().beta,
                mode,
                point.dispersion(),
                ridge,
                PaperSweep.TOLERANCE,
                PaperSweep.MAX_SCORING_STEPS);
        logMarginal = current.evaluate(scoring.statistics(), ridge);
    }

    /** One Metropolis step on beta, with gamma integrated out. */
    public void moveDirection(Parameters point, IndexProposal proposal) {
        DirectionPrior prior = context.directionPrior();
        proposal.propose(point.leading(), candidate, 1);
        scoring.statisticsAt(candidate.beta, proposedStatistics);
        double value = proposed.evaluate(proposedStatistics, ridge);
        boolean accepted = proposal.acceptance()
                .accepts(value
                        - logMarginal
                        + prior.logAxialDensity(candidate.beta)
                        - prior.logAxialDensity(point.leading().beta));
        if (accepted) {
            SmallVectors.copy(candidate.beta, point.leading().beta);
            logMarginal = value;
            PaperMarginal old = current;
            current = proposed;
            proposed = old;
        }
    }

    public void drawCurve(Parameters point) {
        context.random().fillNormal(point.leading().gamma);
        current.colour(point.leading().gamma);
        context.likelihood().setContrast(point.leading().beta, point.leading().gamma);
    }

    void sync(StateCodec codec) {
        codec.sync(mode);
        ridge = codec.sync(ridge);
    }
}
