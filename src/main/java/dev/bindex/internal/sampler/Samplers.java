package dev.bindex.internal.sampler;

import dev.bindex.internal.design.Design;
import dev.bindex.internal.design.DirectionPrior;
import dev.bindex.internal.design.DrawLayout;
import dev.bindex.internal.kernel.Kernels;
import dev.bindex.internal.sampler.exact.ExactStart;
import dev.bindex.internal.sampler.exact.ExactSweep;
import dev.bindex.internal.sampler.exact.TermTuning;
import dev.bindex.internal.sampler.likelihood.ChainContext;
import dev.bindex.internal.sampler.paper.PaperStart;
import dev.bindex.internal.sampler.paper.PaperSweep;
import dev.bindex.model.Method;
import dev.bindex.model.Prior;
import org.jspecify.annotations.Nullable;

/** Makes the chains of one design, and holds what they share. Thread-safe. */
public final class Samplers {
    /** The random stream of the shared start, which no chain's number can equal. */
    private static final int START_STREAM = -1;

    private final Design design;
    private final Kernels kernels;
    private final DirectionPrior directionPrior;
    private final ExactStart exactStart = new ExactStart(() -> context(START_STREAM));
    private @Nullable PaperStart paperStart;

    private Samplers(Design design, Kernels kernels) {
        this.design = design;
        this.kernels = kernels;
        Prior prior = design.settings().prior();
        if (prior.directionEstimated()) {
            // On the scalar kernels, so that chains run on different processors have the same prior.
            PaperStart estimate =
                    PaperStart.find(ChainContext.of(design, design.directionPrior(), Kernels.scalar(), START_STREAM));
            directionPrior = new DirectionPrior(estimate.point().leading().beta, prior.concentration());
        } else {
            directionPrior = design.directionPrior();
        }
    }

    public static Samplers of(Design design) {
        return of(design, Kernels.best());
    }

    public static Samplers of(Design design, Kernels kernels) {
        return new Samplers(design, kernels);
    }

    /** The unit centre of the prior on beta, on the standardised scale; zeros when the prior is flat. */
    public double[] priorDirection() {
        return directionPrior.centre();
    }

    /** A chain at its start. Its number, from 0, is that of its random stream. */
    public Sampler create(long chain) {
        if (design.settings().method() == Method.PAPER) {
            PaperStart start = paperStart();
            ChainContext context = context(chain);
            return new MarkovChain(context, new PaperSweep(context, start));
        }
        ChainContext context = context(chain);
        return new MarkovChain(context, new ExactSweep(context, exactStart));
    }

    /** The marginal log posterior of beta, given the other parameters of a draw. */
    public DirectionMarginal marginal(double[] draw) {
        boolean paper = design.settings().method() == Method.PAPER;
        return new DirectionMarginal(context(START_STREAM), paper ? paperStart().ridge() : 0, draw);
    }

    public ExactStart exactStart() {
        return exactStart;
    }

    /** A fresh context for the chain with this number. */
    public ChainContext context(long chain) {
        return ChainContext.of(design, directionPrior, kernels, chain);
    }

    private synchronized PaperStart paperStart() {
        if (paperStart == null) {
            paperStart = PaperStart.find(context(START_STREAM));
        }
        return paperStart;
    }

    /** Whether a model's chains may use the kernels of gradient moves or of sparse directions. */
    public static boolean usesWideKernels(DrawLayout layout) {
        return layout.method() == Method.EXACT
                && (layout.indexCount() >= TermTuning.LEAST_GRADIENT_DIMENSION
                        || layout.extensions().any());
    }
}
