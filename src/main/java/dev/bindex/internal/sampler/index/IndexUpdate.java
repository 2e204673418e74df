package dev.bindex.internal.sampler.index;

import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.mcmc.VonMisesFisher;
import dev.bindex.internal.sampler.proposal.MixtureFit;
import dev.bindex.internal.sampler.proposal.MixtureProposal;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The update of one index term: a full-length surrogate transition, then short ones where the surrogate is poor. */
public final class IndexUpdate implements TermUpdate {
    private final ChainContext context;
    private final int term;
    private final int dimension;
    private final @Nullable MixtureProposal mixture;
    private final MarginalWalk walk;
    private final CurveStep curve;
    private final WalkTuning tuning;
    private final StepSize shortStepScale = new StepSize(0.5, 0.5, 0.95);

    private @Nullable CurveSurrogate surrogate;
    private IndexWindow window;

    public IndexUpdate(ChainContext context, int term, CurveStep.Correction correction) {
        this.context = context;
        this.term = term;
        dimension = context.design().indexTerms().get(term).dimension();
        double fixedConcentration = context.design().settings().proposalConcentration();
        mixture = fixedConcentration > 0 || dimension == 1 ? null : new MixtureProposal(context);
        walk = new MarginalWalk(
                context,
                term,
                mixture != null ? mixture : new VonMisesFisher(context.random(), dimension, fixedConcentration));
        curve = new CurveStep(context, term, walk, correction);
        tuning = new WalkTuning(dimension);
        window = new IndexWindow(dimension);
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        CurveSurrogate frozen = surrogate();
        frozen.refresh();
        boolean passed = curve.run(point, frozen, tuning.steps, 1, adapting ? window.walks : null);
        for (int i = 0; i < tuning.shortUpdates; i++) {
            boolean accepted = curve.run(point, frozen, 1, shortStepScale.value(), null);
            if (adapting) {
                shortStepScale.update(accepted);
            }
        }
        if (adapting) {
            window.add(point.indices[term], passed);
        }
    }

    /** Proposes around these modes of the direction from now on. */
    public void useModes(List<Mode> modes) {
        if (mixture != null) {
            mixture.use(MixtureFit.around(modes, context.design().basis()));
        }
    }

    @Override
    public void use(Surrogate next) {
        surrogate = null; // Its memory is needed for the next.
        surrogate = new CurveSurrogate(context, term, next);
    }

    @Override
    public double slowestCorrelation() {
        return window.slowestCorrelation();
    }

    @Override
    public void closeWindow(boolean informative) {
        surrogate = null;
        if (informative) {
            tuning.adapt(
                    window.walks,
                    window.correctionRate(),
                    mixture == null ? 0 : mixture.shapes().size());
            if (mixture != null) {
                mixture.use(MixtureFit.refit(context, mixture.shapes(), window.walks));
            }
        }
        shortStepScale.restart();
        walk.restartTuning();
        window = new IndexWindow(dimension);
    }

    public long directionSteps() {
        return walk.directionSteps();
    }

    /** The parts of the update, for benchmarks of single steps. */
    public CurveSurrogate surrogate() {
        return Objects.requireNonNull(surrogate);
    }

    public MarginalWalk walk() {
        return walk;
    }

    public CurveStep curveStep() {
        return curve;
    }

    @Override
    public void sync(StateCodec codec) {
        walk.sync(codec);
        tuning.sync(codec);
        shortStepScale.sync(codec);
        window.sync(codec);
    }
}
