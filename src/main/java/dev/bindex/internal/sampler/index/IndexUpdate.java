package dev.bindex.internal.sampler.index;

import dev.bindex.internal.design.IndexDesign;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Surrogate;
import dev.bindex.internal.sampler.mcmc.DirectionProposal;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.mcmc.TermUpdate;
import dev.bindex.internal.sampler.mcmc.VonMisesFisher;
import dev.bindex.internal.sampler.proposal.CoordinateProposal;
import dev.bindex.internal.sampler.proposal.MixtureFit;
import dev.bindex.internal.sampler.proposal.MixtureProposal;
import dev.bindex.internal.sampler.proposal.WalkRecord;
import dev.bindex.internal.sampler.start.Mode;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.internal.state.StateCodec;
import dev.bindex.internal.term.IndexRole;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The update of one index term: a full-length surrogate transition, then short ones where the surrogate is poor. */
public final class IndexUpdate implements TermUpdate {
    /** In fewer dimensions, jumps from the mixture are accepted often enough to beat a trajectory's cost. */
    public static final int LEAST_GRADIENT_DIMENSION = 8;

    /** In more, they are hardly ever accepted, and the mixture costs p cubed to fit. */
    private static final int MOST_MIXTURE_DIMENSION = 24;

    private final ChainContext context;
    private final int term;
    private final int dimension;
    private final boolean usesGradient;
    private final boolean isWideAndExtended;
    private final @Nullable MixtureProposal mixture;
    private final DirectionProposal proposal;
    private final MarginalWalk walk;
    private final CurveStep curve;
    private final WalkTuning tuning;
    private final @Nullable JointTrajectory joint;
    private final ScaleInterweaving interweaving;
    private final StepSize shortStepScale = new StepSize(0.5, 0.5, 0.95);

    private @Nullable CurveSurrogate surrogate;
    private WalkRecord walks;

    public IndexUpdate(ChainContext context, int term, CurveStep.Correction correction) {
        this.context = context;
        this.term = term;
        dimension = context.design().indexTerms().get(term).dimension();
        double fixedConcentration = context.design().settings().proposalConcentration();
        boolean sparse = context.design().settings().extensions().sparse();
        IndexDesign index = context.design().indexTerms().get(term);
        boolean learns = fixedConcentration == 0 && dimension > 1;
        boolean plain = index.role() == IndexRole.LEADING && !index.windowed() && !sparse;
        usesGradient = learns && !sparse && dimension >= LEAST_GRADIENT_DIMENSION;
        isWideAndExtended = !plain && dimension >= LEAST_GRADIENT_DIMENSION;
        mixture = learns && plain && dimension <= MOST_MIXTURE_DIMENSION ? new MixtureProposal(context) : null;
        boolean byCoordinate = learns && !plain;
        if (mixture != null) {
            proposal = mixture;
        } else if (byCoordinate) {
            proposal = new CoordinateProposal(context.random(), dimension, sparse, index.role());
        } else {
            proposal = new VonMisesFisher(context.random(), dimension, fixedConcentration);
        }
        walk = new MarginalWalk(context, term, proposal);
        curve = new CurveStep(context, term, walk, correction);
        joint = usesGradient && plain ? new JointTrajectory(context) : null;
        interweaving = new ScaleInterweaving(context);
        tuning = new WalkTuning(dimension, mixture != null || byCoordinate, usesGradient, byCoordinate, index.role());
        walks = new WalkRecord(dimension);
    }

    @Override
    public void update(Parameters point, boolean adapting) {
        do {
            updateOnce(point, adapting);
        } while (repeatsItself() && !walk.umbrella.stops(point.indices[term], context.random()));
    }

    /**
     * Whether it repeats until its umbrella's coin stops it, so that the other terms never see the weights. A sole term leaves that
     * to the sweep, so that the main effects follow it. With several, whole scans would cost too much.
     */
    public boolean repeatsItself() {
        return context.design().indexTerms().size() > 1;
    }

    private void updateOnce(Parameters point, boolean adapting) {
        CurveSurrogate frozen = surrogate();
        curve.prepare(point, frozen);
        boolean jointly = joint != null && tuning.surrogateIsPoor;
        boolean passed =
                curve.run(point, frozen, jointly ? 1 : tuning.steps, tuning.gradientShare, 1, adapting ? walks : null);
        if (adapting) {
            tuning.addCorrection(passed);
        } else {
            walks.forgetVisits();
        }
        if (joint != null && jointly) {
            joint.update(point, adapting);
            interweaving.update(point);
            return;
        }
        for (int i = 0; i < tuning.shortUpdates; i++) {
            boolean accepted = curve.run(point, frozen, 1, tuning.gradientShare, shortStepScale.value(), null);
            if (adapting) {
                shortStepScale.update(accepted);
            }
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
        surrogate = new CurveSurrogate(context, term, next, usesGradient);
        if (joint != null && tuning.surrogateIsPoor) {
            joint.use(next, surrogate);
        }
        if (joint != null && tuning.relinearises && !next.isCollapsed()) {
            surrogate.relinearise(next.anchors());
        }
    }

    @Override
    public void closeWindow(boolean informative) {
        surrogate = null;
        if (informative) {

            tuning.adapt(
                    walks, walk.moves, mixture == null ? 0 : mixture.shapes().size(), walk.umbrella.isOpen());
            if (mixture != null) {
                mixture.use(MixtureFit.refit(context, mixture.shapes(), walks));
            }
        }
        tuning.startWindow();
        proposal.closeWindow();
        if (joint != null) {
            joint.plan.restartTuning();
        }
        shortStepScale.restart();
        walk.restartTuning();
        walks = new WalkRecord(dimension);
    }

    /** The weights under which it moves the curve. */
    public Umbrella umbrella() {
        return walk.umbrella;
    }

    /** Whether its direction can wander among enough covariates to meet modes of noise, and only its walks change the roughness. */
    public boolean suitsUmbrella() {
        return isWideAndExtended || (joint != null && tuning.isDiffuse && !tuning.surrogateIsPoor);
    }

    /** Whether it makes gradient moves, which need the rows on a grid. */
    public boolean usesGradient() {
        return usesGradient;
    }

    public long directionSteps() {
        return walk.directionSteps();
    }

    /** The parts of the update, for groups and for benchmarks of single steps. */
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
        walks.sync(codec);
        if (joint != null) {
            joint.plan.sync(codec);
        }
    }
}
