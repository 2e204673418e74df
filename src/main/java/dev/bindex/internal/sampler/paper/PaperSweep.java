package dev.bindex.internal.sampler.paper;

import dev.bindex.internal.family.FamilyLikelihood;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.mcmc.DualAveraging;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.Sweep;
import dev.bindex.internal.sampler.mcmc.VonMisesFisher;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.List;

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
    private Ledger ledger;
    private IndexProposal proposal;
    private List<DualAveraging> tuning;

    public PaperSweep(ChainContext context, PaperStart start) {
        this.context = context;
        point = start.point().copy();
        main = new PaperMainStep(context, point);
        curve = new PaperCurveStep(context, start);
        family = context.likelihood().family();
        ledger = new Ledger(context.random());
        proposal = proposal(context, ledger);
        tuning = ledger.startTuning();
        context.likelihood().moveTo(point);
    }

    /** The paper's proposal for beta. */
    public static IndexProposal proposal(ChainContext context, Ledger ledger) {
        double concentration = context.design().settings().proposalConcentration();
        return new VonMisesFisher(context.random(), context.indexCount(), concentration, ledger, "term1.local");
    }

    @Override
    public void run(long sweepsBefore) {
        main.run(point);
        curve.score(point);
        if (context.indexCount() > 1) {
            curve.moveDirection(point, proposal);
            ledger.countDirectionStep();
        }
        curve.drawCurve(point);
        if (point.family.length > 0) {
            context.likelihood().reevaluate();
            family.draw(point.family, context.likelihood(), false);
        }
        if (sweepsBefore < context.design().settings().warmup()) {
            adapt(sweepsBefore + 1);
        }
    }

    private void adapt(long sweeps) {
        tuning.forEach(DualAveraging::update);
        if (sweeps == context.design().settings().warmup()) {
            tuning.forEach(DualAveraging::finish);
            ledger = ledger.next();
            proposal = proposal(context, ledger);
            tuning = ledger.startTuning();
        }
    }

    @Override
    public Parameters point() {
        return point;
    }

    @Override
    public Ledger ledger() {
        return ledger;
    }

    @Override
    public int scans() {
        return 1;
    }

    @Override
    public void sync(StateCodec codec) {
        point.sync(codec);
        main.sync(codec);
        curve.sync(codec);
        ledger.sync(codec);
        tuning.forEach(step -> step.sync(codec));
        if (codec.restoring()) {
            context.likelihood().moveTo(point);
        }
    }
}
