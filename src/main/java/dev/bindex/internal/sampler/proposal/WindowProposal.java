package dev.bindex.internal.sampler.proposal;

import dev.bindex.internal.random.Acceptance;
import dev.bindex.internal.random.Randomness;
import dev.bindex.internal.sampler.mcmc.ChainTerm;
import dev.bindex.internal.sampler.mcmc.IndexProposal;
import dev.bindex.internal.sampler.mcmc.Ledger;
import dev.bindex.internal.sampler.mcmc.StepSize;
import dev.bindex.internal.sampler.state.IndexParameters;
import dev.bindex.internal.term.WindowPrior;

/** A random walk on the logarithm of a window's zoom, or on its centre. The window's prior is part of the Hastings factor. */
public final class WindowProposal implements IndexProposal {
    private static final StepSize.Range STEP = new StepSize.Range(0.4, 0.35, 2);

    private final Randomness random;
    private final StepSize step;
    private final double mostZoom;

    public WindowProposal(Randomness random, ChainTerm term, Ledger ledger) {
        this.random = random;
        mostZoom = Math.exp(term.design().prior().mostLogZoom());
        step = ledger.stepSize(term.nameOf("window"), STEP);
    }

    @Override
    public double propose(IndexParameters from, IndexParameters to, double scale) {
        double change = step.value() * scale * random.normal();
        if (random.uniform() < 0.5) {
            to.zoom *= Math.exp(change);
        } else {
            to.centre += change / from.zoom;
        }
        return to.zoom > mostZoom
                ? Double.NEGATIVE_INFINITY
                : WindowPrior.logDensity(to.zoom, to.centre) - WindowPrior.logDensity(from.zoom, from.centre);
    }

    @Override
    public Acceptance acceptance() {
        return step.acceptance();
    }
}
