package dev.bindex.internal.sampler.paper;

import dev.bindex.internal.kernel.SmallVectors;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.start.MainScoring;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;

/** Draws m from the normal approximation at its conditional mode. */
public final class PaperMainStep {
    private final ChainContext context;
    private final MainScoring scoring;

    /** The last mode is a nearer start for scoring than the last draw. */
    private final double[] mode;

    public PaperMainStep(ChainContext context, Parameters start) {
        this.context = context;
        scoring = new MainScoring(context);
        mode = start.m.clone();
    }

    public void run(Parameters point) {
        scoring.score(mode, point.dispersion(), PaperSweep.TOLERANCE, PaperSweep.MAX_SCORING_STEPS);
        context.random().fillNormal(point.m);
        scoring.information().solveUpper(point.m);
        SmallVectors.addScaled(1, mode, point.m);
        context.likelihood().setOffset(point.m);
    }

    void sync(StateCodec codec) {
        codec.sync(mode);
    }
}
