package dev.bindex.benchmarks;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.sampler.Samplers;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.index.IndexUpdate;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.likelihood.Likelihood;
import dev.bindex.internal.sampler.paper.PaperCurveStep;
import dev.bindex.internal.sampler.paper.PaperMainStep;
import dev.bindex.internal.sampler.paper.PaperStart;
import dev.bindex.internal.sampler.state.Parameters;
import dev.bindex.model.Family;
import dev.bindex.model.Method;

/** Each Metropolis and Gibbs step of the two methods, ready to repeat from a warmed-up state. */
public enum Step {
    /** One Metropolis step on beta: the proposal, the pass over the rows and the marginal. */
    EXACT_DIRECTION,
    /** Three Metropolis steps on tau. */
    EXACT_SCALES,
    /** A walk of no length, the draw of gamma and the correction. */
    EXACT_CURVE,
    /** The update of m, and the refresh of the surrogate that it calls for. */
    EXACT_MAIN,
    /** One scoring step on m, and its draw. */
    PAPER_MAIN,
    /** One scoring step on gamma. */
    PAPER_SCORE,
    PAPER_DIRECTION,
    PAPER_CURVE,
    /** The draw of a Gaussian outcome's variance. */
    VARIANCE;

    Runnable prepare(Kernels kernels) {
        Family family = this == VARIANCE ? Family.GAUSSIAN : Family.BINOMIAL;
        return prepare(Workload.design(family, method()), kernels);
    }

    Runnable prepare(Design design, Kernels kernels) {
        if (this == VARIANCE) {
            return variance(design, kernels);
        }
        return method() == Method.PAPER ? paper(design, kernels) : exact(design, kernels);
    }

    Method method() {
        return name().startsWith("PAPER") ? Method.PAPER : Method.EXACT;
    }

    private Runnable exact(Design design, Kernels kernels) {
        ExactSweep sweep = new ExactSweep(
                Samplers.of(design, kernels).context(0),
                Samplers.of(design, kernels).exactStart());
        for (int done = 0; done < design.settings().warmup(); done++) {
            sweep.run(done);
        }
        IndexUpdate index = sweep.leading();
        index.surrogate().refresh();
        index.walk().startAt(sweep.point().leading(), sweep.point().dispersion(), index.surrogate());
        return switch (this) {
            case EXACT_DIRECTION -> () -> index.walk().moveDirection(index.surrogate(), 1, false);
            case EXACT_SCALES -> () -> index.walk().moveScales(1, false);
            case EXACT_CURVE -> () -> index.curveStep().run(sweep.point(), index.surrogate(), 0, 0, 1, null);
            default ->
                () -> {
                    sweep.linear().update(sweep.point(), false);
                    index.surrogate().refresh();
                };
        };
    }

    private Runnable paper(Design design, Kernels kernels) {
        ChainContext context = Samplers.of(design, kernels).context(0);
        PaperStart start = PaperStart.find(context);
        Parameters point = start.point().copy();
        context.likelihood().moveTo(point);
        PaperMainStep main = new PaperMainStep(context, point);
        PaperCurveStep curve = new PaperCurveStep(context, start);
        curve.score(point);
        return switch (this) {
            case PAPER_MAIN -> () -> main.run(point);
            case PAPER_SCORE -> () -> curve.score(point);
            case PAPER_DIRECTION -> () -> curve.moveDirection(point, false);
            default -> () -> curve.drawCurve(point);
        };
    }

    private static Runnable variance(Design design, Kernels kernels) {
        Likelihood likelihood = Samplers.of(design, kernels).context(0).likelihood();
        Parameters point = new Parameters(design);
        likelihood.moveTo(point);
        return () -> likelihood.family().draw(point.family, likelihood);
    }
}
