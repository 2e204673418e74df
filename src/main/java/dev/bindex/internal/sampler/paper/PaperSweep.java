package dev.bindex.internal.sampler.paper;

import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;

/** A sweep of the {@code paper} method. */
public final class PaperSweep implements Sweep {
    /** Scoring ends with a step of under 0.03 standard errors, which leaves far less than that to the mode. */
    static final double TOLERANCE = 1e-3;

    static final int MAX_SCORING_STEPS = 100;

    private final ChainContext context;
    private final Parameters point;
    private final PaperMainStep main;
    private final PaperCurveStep curve;
    private final FamilyLikelihood family;
    private long directionSteps;

    public PaperSweep(ChainContext context, PaperStart start) {
        this.context = context;
        point = start.point().copy();
        main = new PaperMainStep(context, point);
        curve = new PaperCurveStep(context, start);
        family = context.likelihood().family();
        context.likelihood().moveTo(point);
    }

    @Override
    public void run(long sweepsBefore) {
        main.run(point);
        curve.score(point);
        if (context.indexCount() > 1) {
            curve.moveDirection(
                    point, sweepsBefore < context.design().settings().warmup());
            directionSteps++;
        }
        curve.drawCurve(point);
        if (point.family.length > 0) {
            context.likelihood().reevaluate();
            family.draw(point.family, context.likelihood(), false);
        }
    }

    @Override
    public Parameters point() {
        return point;
    }

    @Override
    public long directionSteps() {
        return directionSteps;
    }

    @Override
    public void sync(StateCodec codec) {
        point.sync(codec);
        main.sync(codec);
        curve.sync(codec);
        directionSteps = codec.sync(directionSteps);
        if (codec.restoring()) {
            context.likelihood().moveTo(point);
        }
    }
}
